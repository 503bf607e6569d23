import {
  blame,
  ignoredCommits,
  type BlamedCommit,
  type BlamedLine,
  type BlameRequest,
} from "../../git/blame.js";
import { isRegularFile, originalPath } from "../../git/patch.js";
import { type Git, GitError } from "../../git/run.js";
import { groupBy } from "../../group-by.js";
import { LIMITS } from "../../limits.js";
import type { Analysis, ChangedFile, FileHunk, Hunk } from "../../report/model.js";
import { clip, code, commit, list, type Phrase, say } from "../../phrase.js";

const FILES_AT_ONCE = 2;
const MOST_COMMITS_NAMED = 2;
const FAILED = "Blame failed or ran out of time in some files.";

/** Notes the commit that made each hunk, and the one that last changed the lines that it replaces. */
export async function addOrigins(git: Git, analysis: Analysis, hunks: FileHunk[]): Promise<void> {
  const byFile = groupBy(
    hunks.filter(({ file }) => !file.generated && isRegularFile(file)),
    ({ file }) => file,
  );
  if (byFile.size > LIMITS.blamedFiles)
    analysis.partial.push(`Blame ran in only the first ${LIMITS.blamedFiles} files.`);
  const ignored = byFile.size > 0 ? await ignoredCommits(git, analysis.base.oid) : [];
  const waiting = [...byFile].slice(0, LIMITS.blamedFiles).values();
  const work = async (): Promise<void> => {
    for (const [file, places] of waiting)
      await blameFile(
        git,
        analysis,
        file,
        places.map(({ hunk }) => hunk),
        ignored,
      );
  };
  await Promise.all(Array.from({ length: FILES_AT_ONCE }, work));
}

async function blameFile(
  git: Git,
  analysis: Analysis,
  file: ChangedFile,
  hunks: Hunk[],
  ignored: string[],
): Promise<void> {
  const { from = "", head, base } = analysis;
  const sides = (hunk: Hunk): Record<"old" | "new", BlameRequest["ranges"]> => ({
    old: hunk.blocks
      .map(({ oldLine, removed }) => ({ start: oldLine, count: removed }))
      .filter(({ count }) => count > 0),
    new: hunk.blocks
      .map(({ newLine, added }) => ({ start: newLine, count: added }))
      .filter(({ count }) => count > 0),
  });
  const attempt = async (request: BlameRequest): Promise<Map<number, BlamedLine>> => {
    const lines = await blame(git, { ...request, ignored }).catch((error: unknown) => {
      if (!(error instanceof GitError)) throw error;
      if (!analysis.partial.includes(FAILED)) analysis.partial.push(FAILED);
      return [];
    });
    // Git still names an ignored commit for a line that has no earlier form.
    const known = lines.filter(({ commit: { oid } }) => !ignored.includes(oid));
    return new Map(known.map((blamed) => [blamed.line, blamed]));
  };
  const [oldLines, newLines] = await Promise.all([
    attempt({ commit: from, path: originalPath(file), ranges: hunks.flatMap((hunk) => sides(hunk).old) }),
    attempt({
      commit: head.oid,
      path: file.path,
      ranges: hunks.flatMap((hunk) => sides(hunk).new),
      stopAt: [base.oid],
    }),
  ]);

  for (const hunk of hunks) {
    const makers = commitsIn(newLines, sides(hunk).new).filter(({ boundary }) => !boundary);
    const [replaced] = commitsIn(oldLines, sides(hunk).old);
    const named = makers.map(title);
    if (named.length > 0) {
      // With one commit in the branch, saying which made the hunk is only for the record.
      const weight = analysis.ahead > 1 ? "background" : "echo";
      hunk.notes.push({ kind: "origin", weight, text: say`Added in ${list(named, MOST_COMMITS_NAMED)}.` });
    }
    if (replaced) {
      const verb = hunk.additions > 0 ? "Replaces" : "Removes";
      hunk.notes.push({
        kind: "origin",
        weight: "background",
        text: say`${verb} lines last changed in ${title(replaced)} (${replaced.date}).`,
      });
    }
  }
}

/** The newest first. Blank lines and braces are asked only when there is nothing else. */
function commitsIn(blamed: Map<number, BlamedLine>, ranges: BlameRequest["ranges"]): BlamedCommit[] {
  const lines = ranges.flatMap(({ start, count }) =>
    Array.from({ length: count }, (_, offset) => blamed.get(start + offset) ?? []).flat(),
  );
  const telling = lines.filter(({ text }) => /[\p{L}\d]/u.test(text));
  const commits = new Set((telling.length > 0 ? telling : lines).map((line) => line.commit));
  return [...commits].sort((one, other) => other.authoredAt - one.authoredAt);
}

function title({ oid, subject }: BlamedCommit): Phrase {
  return say`${commit(oid)} ${code(clip(subject, 72))}`;
}
