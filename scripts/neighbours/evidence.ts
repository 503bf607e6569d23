import { putOnBase } from "../../src/analysis/neighbours/on-base.js";
import { sizeOf } from "../../src/git/diff.js";
import { trialMerges } from "../../src/git/merge.js";
import { decode } from "../../src/git/patch.js";
import { size } from "../../src/phrase.js";

const MOST_SUBJECTS = 4;
const MOST_LINES = 8;
const MOST_CONFLICTS = 2;

const clipped = (lines, most = MOST_LINES) =>
  lines.length > most ? [...lines.slice(0, most), `… ${lines.length - most} more`] : lines;

function linesWith(word, { branch, files }) {
  const pattern = new RegExp(`\\b${word}\\b`);
  return clipped(
    files.flatMap(({ path, hunks }) =>
      hunks
        .flatMap(({ lines }) => lines)
        .filter((line) => line[0] !== " " && pattern.test(line))
        .map((line) => `#${branch.pull} ${path}: ${line[0]} ${decode(line.slice(1)).trim()}`),
    ),
  );
}

async function conflictsIn({ git }, tree, path, sides) {
  const text = await git.text(["cat-file", "blob", `${tree}:${path}`], { exits: [0, 128] });
  const all = [...text.matchAll(/^<{7} .*\n([^]*?)^={7}\r?\n([^]*?)^>{7} /gm)];
  return [
    ...all
      .slice(0, MOST_CONFLICTS)
      .flatMap(([, ...versions]) => [
        ...versions.flatMap((version, at) =>
          clipped(version ? version.trimEnd().split("\n") : ["(nothing)"]).map(
            (line) => `  #${sides[at].branch.pull} | ${line}`,
          ),
        ),
        "",
      ]),
    ...(all.length > MOST_CONFLICTS ? [`  … ${all.length - MOST_CONFLICTS} more in this file`] : []),
  ];
}

/** What each pull request is, the lines that hold the name, and the conflicts as git writes them. */
export async function evidenceOf(sandbox, base, pulls, { kind, text }) {
  const sides = await putOnBase(sandbox, base, pulls);
  const lines = pulls.flatMap(({ branch, authors, subjects }, at) => [
    `#${branch.pull} (${branch.oid.slice(0, 12)}) by ${authors.join(", ")}: ${size(sizeOf(sides[at].files))}`,
    ...clipped(subjects, MOST_SUBJECTS).map((subject) => `  ${subject}`),
    ...(sides[at].conflicted.size > 0 ? [`  conflicts with the base in ${[...sides[at].conflicted]}`] : []),
  ]);
  if (kind === "semantic-conflict") {
    const word = text.find((part) => part.code).code.match(/\w+(?=\W*$)/)[0];
    lines.push(...sides.flatMap((side) => linesWith(word, side)));
  }
  const [{ tree, conflicts }] = await trialMerges(sandbox, [[sides[0].commit, sides[1].commit]]);
  const own = conflicts.filter(({ paths }) => !sides.some(({ conflicted }) => conflicted.has(paths[0])));
  for (const [at, { kind, paths }] of own.entries()) {
    lines.push(`CONFLICT (${kind}) in ${paths[0]}`);
    if (at < MOST_CONFLICTS) lines.push(...(await conflictsIn(sandbox, tree, paths[0], sides)));
  }
  return lines;
}
