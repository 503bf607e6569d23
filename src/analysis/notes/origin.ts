import {
  type BlamedCommit,
  type BlamedLine,
  type BlameRequest,
  ignoredCommits,
  rangesOf,
  tryBlame,
} from "../../git/blame.js";
import { isRegularFile, numberedLines, originalPath } from "../../git/patch.js";
import type { Git } from "../../git/run.js";
import { groupBy } from "../../group-by.js";
import { LIMITS } from "../../limits.js";
import { count, list, type Phrase, say } from "../../phrase.js";
import { type Analysis, type ChangedFile, type FileHunk, type Hunk, MARK } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { logicAuthors } from "../history/authors.js";
import { isFix, titleOf } from "../history/messages.js";

/** Blame keeps a core busy, and the App's other jobs need theirs. */
const FILES_AT_ONCE = 2;
/** Each comes with its subject, and a note is one line. */
const MOST_COMMITS_NAMED = 2;
const FAILED = "Blame failed or ran out of time in some files.";

/** Some lines of a hunk, on one side. */
type Lines = FileHunk & { lines: number[] };

/** Blames some ranges of a file, unless git fails. */
type Blamer = (
  file: ChangedFile,
  request: Pick<BlameRequest, "ranges" | "ignored">,
) => Promise<BlamedLine[] | undefined>;

const oldLogic =
  (git: Git, from: string): Blamer =>
  (file, request) =>
    logicAuthors(git, { ...request, commit: from, path: originalPath(file) });

/** A commit, and those that it wrote of the lines in question. */
export interface Share {
  commit: BlamedCommit;
  lines: BlamedLine[];
  of: number;
}

/** For each hunk, the commits that its lines are from, the newest first. */
async function commitsOf(
  git: Git,
  base: string,
  wanted: Lines[],
  blamer: Blamer,
): Promise<{ shares: Map<Hunk, Share[]>; failed: boolean }> {
  const result = { shares: new Map<Hunk, Share[]>(), failed: false };
  const byFile = groupBy(
    wanted.filter(({ lines }) => lines.length > 0),
    ({ file }) => file,
  );
  const ignored = byFile.size > 0 ? await ignoredCommits(git, base) : [];
  const ignoredSet = new Set(ignored);
  const waiting = byFile.entries();
  const work = async (): Promise<void> => {
    for (const [file, places] of waiting) {
      const blamed = await blamer(file, { ranges: rangesOf(places.flatMap(({ lines }) => lines)), ignored });
      result.failed ||= !blamed;
      // Git still names an ignored commit for a line that has no earlier form.
      const byLine = new Map(
        blamed?.filter(({ commit }) => !ignoredSet.has(commit.oid)).map((one) => [one.line, one]),
      );
      for (const { hunk, lines } of places)
        result.shares.set(hunk, newestFirst(lines.flatMap((line) => byLine.get(line) ?? [])));
    }
  };
  await Promise.all(Array.from({ length: FILES_AT_ONCE }, work));
  return result;
}

/** Blank lines and braces are asked only when there is nothing else. */
function newestFirst(lines: BlamedLine[]): Share[] {
  const worded = lines.filter(({ text }) => /[\p{L}\d]/u.test(text));
  const asked = worded.length > 0 ? worded : lines;
  return [...groupBy(asked, ({ commit }) => commit.oid).values()]
    .map((own) => ({ commit: own[0]!.commit, lines: own, of: asked.length }))
    .sort((one, other) => other.commit.authoredAt - one.commit.authoredAt);
}

/** The newest fix, whose lines had a reason to be as they were, or else the commit that wrote most. */
const mostTelling = (shares: Share[] = []): Share | undefined =>
  shares.find(({ commit }) => isFix(commit.subject)) ??
  shares.toSorted((one, other) => other.lines.length - one.lines.length)[0];

export function describeReplaced(hunk: Hunk, { commit, lines, of }: Share): Phrase {
  const some = lines.length === of ? "lines" : count(lines.length, "line");
  const others = lines.length === of ? "" : ", among others";
  return say`${hunk.additions > 0 ? "Replaces" : "Removes"} ${some} written in ${titleOf(commit)} (${commit.date})${others}.`;
}

/** For each edit, a commit that wrote the logic of the old lines in `replaced`. */
export async function replacedCommits(
  { sandbox: { git }, base, from, partial }: Comparison,
  edits: (FileHunk & { replaced: number[] })[],
): Promise<Map<Hunk, Share | undefined>> {
  const wanted = edits.map((edit) => ({ ...edit, lines: edit.replaced }));
  const { shares, failed } = await commitsOf(git, base.oid, wanted, oldLogic(git, from));
  if (failed) partial.add(FAILED);
  return new Map([...shares].map(([hunk, own]) => [hunk, mostTelling(own)]));
}

/** Notes the commit that made each hunk, and the one that wrote the lines that it replaces. */
export async function addOrigins(git: Git, analysis: Analysis, hunks: FileHunk[]): Promise<void> {
  const { from = "", head, base, partial } = analysis;
  const sources = hunks.filter(({ file }) => !file.generated && isRegularFile(file));
  const files = [...groupBy(sources, ({ file }) => file).values()];
  if (files.length > LIMITS.blamedFiles)
    partial.push(`Blame ran in only the first ${LIMITS.blamedFiles} files.`);
  const places = files.slice(0, LIMITS.blamedFiles).flat();
  const unexplained = places.filter(
    ({ hunk }) => !hunk.notes.some(({ kind }) => kind === "origin" || kind === "undoes"),
  );
  const [makers, replaced] = await Promise.all([
    commitsOf(git, base.oid, linesToBlame(places, "new"), (file, request) =>
      tryBlame(git, { ...request, commit: head.oid, path: file.path, stopAt: [base.oid] }),
    ),
    commitsOf(git, base.oid, linesToBlame(unexplained, "old"), oldLogic(git, from)),
  ]);
  if ((makers.failed || replaced.failed) && !partial.includes(FAILED)) partial.push(FAILED);

  for (const { hunk } of places) {
    const named = (makers.shares.get(hunk) ?? []).flatMap(({ commit }) =>
      commit.boundary ? [] : [titleOf(commit)],
    );
    // With one commit in the branch, saying which made the hunk is only for the record.
    if (named.length > 0)
      hunk.notes.push({
        kind: "origin",
        weight: analysis.ahead > 1 ? "background" : "echo",
        text: say`Added in ${list(named, MOST_COMMITS_NAMED)}.`,
      });
    const share = mostTelling(replaced.shares.get(hunk));
    if (share) hunk.notes.push({ kind: "origin", weight: "background", text: describeReplaced(hunk, share) });
  }
}

/** Of each hunk's changed lines, those to read, if there are any. */
function linesToBlame(places: FileHunk[], side: "old" | "new"): Lines[] {
  return places.map(({ file, hunk }) => {
    const all = hunk.blocks.flatMap((block) => numberedLines(block, side));
    const toRead = all.filter(({ index }) => hunk.marks[index] === MARK.toRead);
    return { file, hunk, lines: (toRead.length > 0 ? toRead : all).map(({ line }) => line) };
  });
}
