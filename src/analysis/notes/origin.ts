import {
  blame,
  type BlamedCommit,
  type BlamedLine,
  type BlameRequest,
  ignoredCommits,
} from "../../git/blame.js";
import { isRegularFile, originalPath } from "../../git/patch.js";
import { type Git, GitError } from "../../git/run.js";
import { groupBy } from "../../group-by.js";
import { LIMITS } from "../../limits.js";
import { count, list, type Phrase, say } from "../../phrase.js";
import { type Analysis, type ChangedFile, type FileHunk, type Hunk, MARK } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { logicAuthors } from "../history/authors.js";
import { isFix } from "../history/intent.js";
import { titleOf } from "../history/titles.js";

const FILES_AT_ONCE = 2;
const MOST_COMMITS_NAMED = 2;
const FAILED = "Blame failed or ran out of time in some files.";

/** Some lines of a hunk, on one side. */
type Lines = FileHunk & { lines: number[] };

interface Blaming {
  git: Git;
  base: string;
  /** Blames some ranges of a file. */
  run(file: ChangedFile, request: Pick<BlameRequest, "ranges" | "ignored">): Promise<BlamedLine[]>;
  onFailure(): void;
}

/** A commit, and how many of the lines in question it wrote. */
export interface Share {
  commit: BlamedCommit;
  lines: number;
  of: number;
}

/** For each hunk, the commits that its lines are from, the newest first. */
async function commitsOf(blaming: Blaming, wanted: Lines[]): Promise<Map<Hunk, Share[]>> {
  const commits = new Map<Hunk, Share[]>();
  const byFile = groupBy(
    wanted.filter(({ lines }) => lines.length > 0),
    ({ file }) => file,
  );
  const ignored = byFile.size > 0 ? await ignoredCommits(blaming.git, blaming.base) : [];
  const waiting = byFile.entries();
  const work = async (): Promise<void> => {
    for (const [file, places] of waiting) {
      const blamed = await blaming
        .run(file, { ranges: rangesOf(places.flatMap(({ lines }) => lines)), ignored })
        .catch((error: unknown) => {
          if (!(error instanceof GitError)) throw error;
          blaming.onFailure();
          return [];
        });
      // Git still names an ignored commit for a line that has no earlier form.
      const byLine = new Map(
        blamed.filter(({ commit: { oid } }) => !ignored.includes(oid)).map((one) => [one.line, one]),
      );
      for (const { hunk, lines } of places)
        commits.set(hunk, newestFirst(lines.flatMap((line) => byLine.get(line) ?? [])));
    }
  };
  await Promise.all(Array.from({ length: FILES_AT_ONCE }, work));
  return commits;
}

function rangesOf(lines: number[]): BlameRequest["ranges"] {
  const ranges: BlameRequest["ranges"] = [];
  for (const line of lines.toSorted((one, other) => one - other)) {
    const last = ranges.at(-1);
    if (last && last.start + last.count === line) last.count++;
    else ranges.push({ start: line, count: 1 });
  }
  return ranges;
}

/** Blank lines and braces are asked only when there is nothing else. */
function newestFirst(lines: BlamedLine[]): Share[] {
  const worded = lines.filter(({ text }) => /[\p{L}\d]/u.test(text));
  const asked = worded.length > 0 ? worded : lines;
  return [...groupBy(asked, ({ commit }) => commit.oid).values()]
    .map((own) => ({ commit: own[0]!.commit, lines: own.length, of: asked.length }))
    .sort((one, other) => other.commit.authoredAt - one.commit.authoredAt);
}

/** The newest fix, whose lines had a reason to be as they were, or else the commit that wrote most. */
const mostTelling = (shares: Share[] = []): Share | undefined =>
  shares.find(({ commit }) => isFix(commit.subject)) ??
  shares.toSorted((one, other) => other.lines - one.lines)[0];

export function describeReplaced(hunk: Hunk, { commit, lines, of }: Share): Phrase {
  const some = lines === of ? "lines" : count(lines, "line");
  const others = lines === of ? "" : ", among others";
  return say`${hunk.additions > 0 ? "Replaces" : "Removes"} ${some} written in ${titleOf(commit)} (${commit.date})${others}.`;
}

/** For each edit, a commit that wrote the logic of the old lines in `replaced`. */
export async function replacedCommits(
  comparison: Comparison,
  edits: (FileHunk & { replaced: number[] })[],
): Promise<Map<Hunk, Share | undefined>> {
  const {
    sandbox: { git },
    base,
    from,
    partial,
  } = comparison;
  const run: Blaming["run"] = (file, request) =>
    logicAuthors(git, { ...request, commit: from, path: originalPath(file) });
  const commits = await commitsOf(
    { git, base: base.oid, run, onFailure: () => partial.add(FAILED) },
    edits.map((edit) => ({ ...edit, lines: edit.replaced })),
  );
  return new Map([...commits].map(([hunk, shares]) => [hunk, mostTelling(shares)]));
}

/** Notes the commit that made each hunk, and the one that wrote the lines that it replaces. */
export async function addOrigins(git: Git, analysis: Analysis, hunks: FileHunk[]): Promise<void> {
  const { from = "", head, base, partial } = analysis;
  const files = [
    ...groupBy(
      hunks.filter(({ file }) => !file.generated && isRegularFile(file)),
      ({ file }) => file,
    ).values(),
  ];
  if (files.length > LIMITS.blamedFiles)
    partial.push(`Blame ran in only the first ${LIMITS.blamedFiles} files.`);
  const places = files.slice(0, LIMITS.blamedFiles).flat();
  const blameSide = (
    side: "old" | "new",
    wanted: FileHunk[],
    run: Blaming["run"],
  ): Promise<Map<Hunk, Share[]>> =>
    commitsOf(
      { git, base: base.oid, run, onFailure: () => partial.includes(FAILED) || partial.push(FAILED) },
      wanted.map((place) => ({ ...place, lines: changedLines(place.hunk, side) })),
    );
  const unexplained = places.filter(
    ({ hunk }) => !hunk.notes.some(({ kind }) => kind === "origin" || kind === "undoes"),
  );
  const [makers, replaced] = await Promise.all([
    blameSide("new", places, (file, request) =>
      blame(git, { ...request, commit: head.oid, path: file.path, stopAt: [base.oid] }),
    ),
    blameSide("old", unexplained, (file, request) =>
      logicAuthors(git, { ...request, commit: from, path: originalPath(file) }),
    ),
  ]);

  for (const { hunk } of places) {
    const named = (makers.get(hunk) ?? []).flatMap(({ commit }) =>
      commit.boundary ? [] : [titleOf(commit)],
    );
    // With one commit in the branch, saying which made the hunk is only for the record.
    if (named.length > 0)
      hunk.notes.push({
        kind: "origin",
        weight: analysis.ahead > 1 ? "background" : "echo",
        text: say`Added in ${list(named, MOST_COMMITS_NAMED)}.`,
      });
    const share = mostTelling(replaced.get(hunk));
    if (share) hunk.notes.push({ kind: "origin", weight: "background", text: describeReplaced(hunk, share) });
  }
}

/** Those to read, if there are any. */
function changedLines({ blocks, marks }: Hunk, side: "old" | "new"): number[] {
  const all = blocks.flatMap(({ index, removed, added, oldLine, newLine }) =>
    Array.from({ length: side === "old" ? removed : added }, (_, offset) =>
      side === "old"
        ? { line: oldLine + offset, mark: marks[index + offset] }
        : { line: newLine + offset, mark: marks[index + removed + offset] },
    ),
  );
  const toRead = all.filter(({ mark }) => mark === MARK.toRead);
  return (toRead.length > 0 ? toRead : all).map(({ line }) => line);
}
