import { analyzeLocal } from "../../../src/analysis/local/analyze.js";
import { groupBy } from "../../../src/group-by.js";
import { MARK } from "../../../src/report/model.js";
import { gitBytes, Repo } from "../repo.js";
import { casesFrom } from "./cases.js";
import { oracleFor } from "./oracles.js";

const CASES_IN_A_COMMIT = 200;

/** Of the lines that a formatter changes, this share must be proved formatting. */
export const LEAST_SHARE = 0.95;

/** Reviews the cases, and has the independent parsers judge each one in which threedot saw nothing to read. */
export async function checkSoundness({ files, count, seed }) {
  const repo = Repo.create();
  const reviewed = [];
  const batch = [];
  for await (const one of casesFrom(files, count, seed))
    if (batch.push(one) === CASES_IN_A_COMMIT) reviewed.push(...(await review(repo, batch.splice(0))));
  reviewed.push(...(await review(repo, batch)));

  for (const [extension, cases] of groupBy(reviewed, ({ extension }) => extension)) judge(extension, cases);
  const byLanguage = [...groupBy(reviewed, ({ language }) => language)];
  return {
    totals: Object.fromEntries(byLanguage.map(([language, cases]) => [language, totalsOf(cases)])),
    failures: reviewed.filter(({ verdict }) => verdict === "wrong"),
    reviewed,
  };
}

async function review(repo, cases) {
  const pathOf = ({ extension }, at) => `case${at}/file.${extension}`;
  const commit = (side, parent) =>
    `commit refs/heads/${side}\ncommitter A <a@example.com> 0 +0000\ndata 0\nfrom ${parent}\n` +
    cases
      .map(
        (one, at) =>
          `M 100644 inline ${pathOf(one, at)}\ndata ${Buffer.byteLength(one[side])}\n${one[side]}\n`,
      )
      .join("");
  const input = commit("before", "main^0") + commit("after", "refs/heads/before");
  gitBytes(repo.dir, ["fast-import", "--quiet", "--force"], { input });

  const { files, partial } = await analyzeLocal({ repo: repo.dir, range: ["before...after"] });
  // A file that was not parsed would pass every check.
  if (partial.some((reason) => reason.includes("No names or proofs"))) throw new Error(partial.join(" "));
  const byPath = new Map(files.map((file) => [file.path, file]));
  return cases.map((one, at) => {
    const changed = changedLines(byPath.get(pathOf(one, at)));
    const formatting = changed.filter(({ mark }) => mark === MARK.whitespace).length;
    const isPure = formatting === changed.length;
    const isUnseen = one.mutation !== undefined && !isSeen(one, changed);
    return { ...one, changed: changed.length, formatting, isPure, isUnseen };
  });
}

function changedLines({ hunks }) {
  return hunks.flatMap(({ blocks, marks }) =>
    blocks.flatMap(({ index, removed, added, oldLine, newLine }) =>
      Array.from({ length: removed + added }, (_, at) => ({
        side: at < removed ? "old" : "new",
        line: at < removed ? oldLine + at : newLine + at - removed,
        mark: marks[index + at],
      })),
    ),
  );
}

/** A line with something on it, at the mutation itself, is to be read. */
function isSeen({ lines, before, after, mayBeMove }, changed) {
  const texts = { old: before.split("\n"), new: after.split("\n") };
  const here = changed.filter(({ side, line }) =>
    lines[side].some(([first, last]) => first <= line && line <= last),
  );
  const counts = ({ mark }) => mark === MARK.toRead || (mayBeMove && mark === MARK.moved);
  const written = here.filter(({ side, line }) => texts[side][line - 1].trim() !== "");
  return (written.length > 0 ? written : here).some(counts);
}

function judge(extension, cases) {
  const oracle = oracleFor(extension);
  const claims = cases.filter(({ isPure, isUnseen }) => isPure || isUnseen);
  const sidesOf = (one) => [one.isPure ? one.before : one.intact, one.after];
  const texts = [...new Set(claims.flatMap(sidesOf))];
  const found = oracle && texts.length > 0 ? oracle.meanings(texts, extension) : [];
  const meanings = new Map(texts.map((text, at) => [text, found[at]]));
  for (const one of claims) {
    const [was, is] = sidesOf(one).map((text) => meanings.get(text));
    if (was === undefined) one.verdict = one.ofTheTree ? "wrong" : "undecided";
    else if (was === is) one.verdict = "confirmed";
    else one.verdict = is !== undefined && one.ofBrackets && oracle.keepsIdleBrackets ? "undecided" : "wrong";
    if (one.verdict === "wrong") one.meanings = [was, is];
  }
}

function totalsOf(cases) {
  const reformatted = cases.filter(({ mutation }) => !mutation);
  const count = (verdict) => cases.filter((one) => one.verdict === verdict).length;
  const sum = (key) => reformatted.reduce((total, one) => total + one[key], 0);
  return {
    mutants: cases.length - reformatted.length,
    seen: cases.filter(({ mutation, isUnseen }) => mutation && !isUnseen).length,
    reformatted: reformatted.length,
    changedLines: sum("changed"),
    formattingLines: sum("formatting"),
    confirmed: count("confirmed"),
    undecided: count("undecided"),
    wrong: count("wrong"),
  };
}

export function describeFailure({ origin, mutation = "reformatted", lines, isPure, meanings }) {
  const claim = isPure ? "is called pure formatting" : "has nothing to read at the change";
  const truth =
    meanings[0] !== undefined && meanings[1] === undefined ? "no longer parses" : "is another program";
  return `${origin}, ${mutation}${lines ? ` at line ${lines.new[0][0]}` : ""}: ${claim}, but ${truth}`;
}
