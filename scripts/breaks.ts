// Measures how many real breaks `semantic-conflict` finds. A break is a commit with one file that it had to
// update put back in its old form. It is found if the warning names its symbol, whichever side makes the change.
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { GitError } from "../src/git/run.js";
import { groupBy } from "../src/group-by.js";
import { drawBreaks } from "./breaks/draw.js";
import { LANGUAGES } from "./breaks/languages.js";
import { runBreak } from "./breaks/run.js";

const USAGE = `Usage: npm run breaks -- CLONE... [--count N] [--seed N] [--language NAME] [--kind KIND] [--save FILE]
       npm run breaks -- --cases FILE [--language NAME] [--kind KIND]
--count is for each clone. --save writes the breaks, with the lines that show each to be one, and runs none.
Languages: ${LANGUAGES.map(({ name }) => name).join(", ")}`;
const FORMAT = 1;

function refuse(message) {
  console.error(message);
  process.exit(2);
}

const text = { type: "string" } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    count: { ...text, default: "20" },
    seed: { ...text, default: "1" },
    language: text,
    kind: text,
    save: text,
    cases: text,
  },
});
const fromCaller = (path) => resolve(process.env.INIT_CWD ?? ".", path);
const count = Number(values.count);
const languages = LANGUAGES.filter(
  ({ name }) => name.toLowerCase() === (values.language ?? name).toLowerCase(),
);
if (positionals.length > 0 === Boolean(values.cases) || !(count > 0) || languages.length === 0) refuse(USAGE);

async function chooseBreaks() {
  const all = [];
  if (values.cases) {
    const { format, breaks } = JSON.parse(readFileSync(fromCaller(values.cases), "utf8"));
    if (format !== FORMAT) refuse(`${values.cases} is not in format ${FORMAT}. Draw it again with --save.`);
    all.push(...breaks);
  }
  for (const clone of positionals)
    all.push(...(await drawBreaks(fromCaller(clone), { count, seed: values.seed, languages })));
  return all.filter(
    ({ kind, language }) => kind === (values.kind ?? kind) && languages.some(({ name }) => name === language),
  );
}

/** A clone may lack an object, which should not cost the results of the other breaks. */
function asMiss(error) {
  if (!(error instanceof GitError)) throw error;
  return ["head", "base"].map((changer) => ({ changer, isFound: false, partial: [error.message] }));
}

function printMiss({ clone, commit, file, symbol, kind, language, declaredIn, evidence }, misses) {
  const when = misses.length === 1 ? ` when the ${misses[0].changer} makes the change` : "";
  console.log(`missed${when}: ${language} ${kind} ${symbol}, ${clone} ${commit.slice(0, 12)}`);
  const said = misses.flatMap(({ message, partial }) => [
    ...(message ? [`said: ${message}`] : []),
    ...partial.map((why) => `partial: ${why}`),
  ]);
  for (const line of [`declared in ${declaredIn}, used in ${file}`, ...evidence, ...said])
    console.log(`    ${line.slice(0, 300)}`);
}

function printTable(results, heading) {
  const row = (name, group) => {
    const found = group.filter(({ isFound }) => isFound).length;
    return `| ${name} | ${found} of ${group.length} | ${Math.round((100 * found) / group.length)}% |`;
  };
  const rows = [...groupBy(results, (result) => result[heading.toLowerCase()])].map(([name, group]) =>
    row(name, group),
  );
  console.log(
    ["", `| ${heading} | Found | Share |`, "|-|-|-|", ...rows.sort(), row("All", results)].join("\n"),
  );
}

const breaks = await chooseBreaks();
if (breaks.length === 0)
  refuse("There are no such breaks. Try a longer history, or another language or kind.");
if (values.save) {
  writeFileSync(fromCaller(values.save), `${JSON.stringify({ format: FORMAT, breaks }, null, 2)}\n`);
  console.log(`Saved ${breaks.length} breaks in ${values.save}.`);
} else {
  const results = [];
  for (const drawn of breaks) {
    const misses = (await runBreak(drawn).catch(asMiss)).filter(({ isFound }) => !isFound);
    if (misses.length > 0) printMiss(drawn, misses);
    results.push({ ...drawn, isFound: misses.length === 0 });
  }
  printTable(results, "Kind");
  printTable(results, "Language");
}
