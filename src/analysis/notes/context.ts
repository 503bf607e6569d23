import { posix } from "node:path";
import { isRegularFile } from "../../git/patch.js";
import { MOST_CONTEXT_COMMENTS } from "../../report/comments.js";
import { allHunks, type FileHunk, MARK } from "../../report/model.js";
import { sortedBy } from "../../report/ranking.js";
import { isCopy } from "../../report/repeats.js";
import { roleOf } from "../../report/roles.js";
import { holdsLogic } from "../../syntax/logic.js";
import { type Declaration, declarationAt, isCallable, isLocal } from "../../syntax/outline.js";
import type { Sides } from "../../syntax/tokens/segments.js";
import type { Version } from "../change/versions.js";
import type { Comparison } from "../comparison.js";
import { isFix } from "../history/messages.js";
import { callersOf } from "../references/callers.js";
import { headSide, type Side } from "../references/side.js";
import { describeUsers } from "../references/users.js";
import { describeReplaced, replacedCommits } from "./origin.js";
import { findRewrittenFixes, isInformative } from "./rewritten-fix.js";

/** Some will turn out to have nothing to tell. */
const MOST_EXAMINED = 2 * MOST_CONTEXT_COMMENTS;
/** The worth that it takes to get a comment with `inline: notable`. */
const WORTH_TELLING = 2;
/** Source in languages with no grammar here. */
const OTHER_CODE = /\.(sh|bash|pl|perl|swift|scala|lua|ex|hs|dart|m|sql|tcl)$/;
const MANIFEST = /(^|\/)(setup\.py|build\.rs|[\w.-]*\.config\.\w+|\.[^/]*|_*version_*\.\w+)$|\.jsonc?$/;

/** A hunk's edit to code that was there before. */
interface Edit extends FileHunk {
  /** The function that most of it is in, as it is now. */
  subject: Declaration | undefined;
  lines: number;
  /** The old lines of code that it replaces. */
  replaced: number[];
}

/** On the weightiest edits to existing source: who uses the function, and whose lines are replaced. */
export async function noteContext(comparison: Comparison): Promise<void> {
  if (!comparison.mayBlame) return;
  const head = await headSide(comparison);
  const sources = (await comparison.files).filter(
    (file) =>
      (file.status === "M" || file.status === "R") &&
      !file.generated &&
      isRegularFile(file) &&
      roleOf(file.path) === "source" &&
      !MANIFEST.test(file.path),
  );
  const edits: Edit[] = [];
  for (const place of allHunks(sources)) {
    const edit = weigh(head, place);
    if (edit && edit.lines > 0) edits.push(edit);
  }
  const has = ({ hunk }: Edit, weight: string): boolean => hunk.notes.some((note) => note.weight === weight);
  const told = new Set(edits.filter((edit) => has(edit, "finding")).map(keyOf));
  const examined = sortedBy(edits, (edit) => [
    Number(isCopy(edit.file.path)),
    -Number(has(edit, "context")),
    -Number(edit.subject !== undefined),
    -edit.lines - edit.replaced.length,
  ])
    .filter((edit) => !told.has(keyOf(edit)) && told.add(keyOf(edit)))
    .slice(0, MOST_EXAMINED);
  const [callers, commits] = await Promise.all([
    callersOf(
      comparison,
      examined.flatMap(({ subject }) => subject ?? []),
    ),
    replacedCommits(comparison, examined),
  ]);

  const named = new Set(
    allHunks(await comparison.files).flatMap(({ hunk }) =>
      hunk.notes.flatMap(({ kind, text }) =>
        kind === "undoes"
          ? text.flatMap((part) => (typeof part === "object" && "commit" in part ? part.commit : []))
          : [],
      ),
    ),
  );
  const fixes = await findRewrittenFixes(comparison, examined, commits);
  let notable = 0;
  for (const edit of sortedBy(examined, ({ hunk }) => [-Number(fixes.has(hunk))])) {
    const { hunk, subject } = edit;
    const hasContext = has(edit, "context");
    const users = subject && !hasContext ? describeUsers(head, subject, callers.get(subject)) : undefined;
    if (users) hunk.notes.push({ kind: "callers", weight: "background", text: users.text });
    const share = commits.get(hunk);
    if (share && !named.has(share.commit.oid)) {
      named.add(share.commit.oid);
      const fix = fixes.get(hunk);
      const text = fix ?? describeReplaced(hunk, share);
      hunk.notes.push({ kind: "origin", weight: fix ? "context" : "background", text });
    }
    const isNotable = hasContext || (users?.reach ?? 0) + worthOf(share?.commit.subject) >= WORTH_TELLING;
    hunk.getsContext = isNotable && ++notable <= MOST_CONTEXT_COMMENTS;
  }
}

/** A function is one, in however many copies of its file it is edited. */
const keyOf = ({ file, hunk, subject }: Edit): unknown =>
  subject ? `${posix.basename(file.path)}\0${subject.name}` : hunk;

/** A fix is a reason to look twice. */
const worthOf = (subject = ""): number => (!isInformative(subject) ? 0 : isFix(subject) ? 2 : 1);

function weigh({ change, pairs }: Side, place: FileHunk): Edit | undefined {
  const { file, hunk } = place;
  const versions = change.files.get(file) as Sides<Version> | undefined;
  if (!versions && !OTHER_CODE.test(file.path)) return undefined;
  const edit: Edit = { ...place, subject: undefined, lines: 0, replaced: [] };
  const weights = new Map<Declaration, number>();
  for (const { index, removed, added, oldLine, newLine } of hunk.blocks) {
    for (let offset = 0; offset < removed + added; offset++) {
      const text = hunk.lines[index + offset]!.slice(1);
      if (hunk.marks[index + offset] !== MARK.toRead || !/\w/.test(text)) continue;
      const [side, line] =
        offset < removed
          ? (["old", oldLine + offset] as const)
          : (["new", newLine + offset - removed] as const);
      const around = versions
        ? declarationOfCode(versions[side], line)
        : /^\s*(#|\/\/|\*|--)/.test(text)
          ? undefined
          : "none";
      if (!around) continue;
      const current =
        around === "none"
          ? undefined
          : side === "old"
            ? pairs.newOf.get(around)
            : pairs.oldOf.has(around)
              ? around
              : undefined;
      // A new function is no edit to existing code, and neither is a new line at the top of a file.
      if (side === "new" && (!current || !isCallable(current))) continue;
      edit.lines++;
      if (side === "old") edit.replaced.push(line);
      if (current && isCallable(current) && current.source === versions?.new.source)
        weights.set(current, (weights.get(current) ?? 0) + 1);
    }
  }
  edit.subject = [...weights].sort(([, one], [, other]) => other - one)[0]?.[0];
  return edit;
}

/** Nothing for a line that is a comment, a docstring, an import or part of a test. */
function declarationOfCode({ source }: Version, line: number): Declaration | "none" | undefined {
  const offset = source.offsetOf(line) + source.line(line).search(/\S/);
  const node = source.tree.nodeAt(offset);
  if (!holdsLogic(source, node) || source.language.importCall?.test(source.line(line))) return undefined;
  let declaration = declarationAt(source, offset);
  for (let around = declaration; around; around = around.parent)
    if (around.kind === "test" || around.name === "tests") return undefined;
  while (declaration && isLocal(declaration)) declaration = declaration.parent;
  return declaration ?? "none";
}
