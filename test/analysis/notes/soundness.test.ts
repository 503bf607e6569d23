import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { analyzeRange } from "../../../src/analysis/analyze.js";
import { adoptBase } from "../../../src/analysis/base-rules.js";
import { MARK } from "../../../src/report/model.js";
import { tally } from "../../../src/report/tally.js";
import { openRepository } from "../../../src/git/repository.js";
import { withSandbox } from "../../../src/git/sandbox.js";
import { gitBytes, Repo } from "../../support/repo.js";

const CASES = Number(process.env.SOUNDNESS_CASES ?? 100);

// Few words, so that lines are often alike and a wrong pairing has every chance.
const word = fc.constantFrom("alpha", "beta", "gamma", "delta", "total", "index");
const statement = fc
  .tuple(word, word, fc.nat(3), fc.nat(4))
  .map(
    ([one, other, number, form]) =>
      [
        `${one} = getUser(${other}, ${number});`,
        `if (${one} < ${other}) stop(${number});`,
        `report("${one} and ${other}", getUser(${number}));`,
        `${one}.push(${other} + ${number});`,
        `check(getUser(${one}) && getUser(${other}));`,
      ][form],
  );
const bodies = fc.array(fc.array(statement, { minLength: 3, maxLength: 9 }), { minLength: 3, maxLength: 5 });

const MECHANICAL = {
  move: ([from, to], pick) => to.splice(pick % (to.length + 1), 0, ...from.splice(pick % from.length, 1)),
  "move within": ([file], pick) => file.push(...file.splice(pick % (file.length - 1), 1)),
  rename: (files) => editAll(files.flat(), (line) => line.replaceAll("getUser", "loadUser")),
  reindent: (files, pick) => editAll(files[pick % 2], (line) => line.replace(/^ +/, "$&$&")),
};

/** Each gives the lines that replace one statement. */
const SLIPS = {
  word: (line) => [line.replace(/alpha|beta|gamma|delta|total|index/, "omega")],
  "familiar word": (line) => [
    line.replace(/alpha|beta|gamma|delta|total|index/, (found) => (found === "beta" ? "total" : "beta")),
  ],
  operator: (line) => [line.replace(/ = | < | \+ | && |, /, " - ")],
  "inner space": (line) => [line.replace(/(?<=\S) /, "  ")],
  "half rename": (line) => [line.replace(/getUser|loadUser|stop|push/, "loadUsers")],
  negation: (line) => [line.replace("(", "(!")],
  insertion: (line) => [line, "  erase(everything);"],
  duplication: (line) => [line, line],
  removal: () => [],
  dedent: (line) => [line.trimStart()],
};

function editAll(functions, edit) {
  for (const lines of functions) lines.splice(0, Infinity, ...lines.map(edit));
}

const scenario = fc.record({
  bodies: fc.tuple(bodies, bodies),
  changes: fc.uniqueArray(fc.constantFrom(...Object.keys(MECHANICAL)), { minLength: 1, maxLength: 3 }),
  slip: fc.constantFrom(...Object.keys(SLIPS)),
  picks: fc.tuple(fc.nat(), fc.nat(), fc.nat()),
  extension: fc.constantFrom("js", "c", "py", "unknown"),
});

function build({ bodies, changes, slip, picks, extension }) {
  const files = bodies.map((file, at) =>
    file.map((body, index) => [
      `function task${at}_${index}() {`,
      ...body.map((line) => `  ${line}`),
      "}",
      "",
    ]),
  );
  const texts = () => files.map((file) => `${file.flat().join("\n")}\n`);
  const before = texts();
  const freeIndent = extension === "js" || extension === "c";
  for (const name of changes) if (freeIndent || name !== "reindent") MECHANICAL[name](files, picks[0]);

  const victim = files.flat()[picks[1] % files.flat().length];
  const at = 1 + (picks[2] % (victim.length - 3));
  const original = victim[at];
  // Where indentation means nothing, a dedent is no real edit.
  const replacement = SLIPS[freeIndent && slip === "dedent" ? "word" : slip](original);
  victim.splice(at, 1, ...replacement);
  return { before, after: texts(), original, replacement, freeIndent };
}

const repo = Repo.create();

/** One process for both commits, because ten thousand cases add up. */
function commitBoth(extension, ...versions) {
  const commit = (texts, index) =>
    `commit refs/heads/v${index}\nmark :${index + 1}\ncommitter A <a@example.com> 0 +0000\ndata 0\nfrom ${index ? ":1" : "main^0"}\n` +
    texts.map((text, at) => `M 100644 inline f${at}.${extension}\ndata ${text.length}\n${text}\n`).join("") +
    `get-mark :${index + 1}\n`;
  const oids = gitBytes(repo.dir, ["fast-import", "--quiet", "--force"], {
    input: versions.map(commit).join(""),
  });
  const [base, head] = oids
    .toString()
    .split("\n")
    .map((oid) => ({ name: oid, oid }));
  return { base, head, direct: true, surroundings: Promise.resolve({}) };
}

const inSandbox = (work) => async () =>
  withSandbox(await openRepository(repo.dir), async (sandbox) => {
    const rules = await adoptBase(sandbox, repo.oid("main"));
    await work((request) => analyzeRange(sandbox, { ...request, rules }));
  });

test(
  "a real edit slipped into a mechanical change is always to be read",
  inSandbox(async (analyze) => {
    let mechanical = 0;
    let changed = 0;
    const property = fc.asyncProperty(scenario, async (input) => {
      const { before, after, original, replacement, freeIndent } = build(input);
      const { files } = await analyze(commitBoth(input.extension, before, after));
      const toRead = files.flatMap(({ hunks }) =>
        hunks.flatMap(({ lines, marks }) =>
          lines.filter((line, at) => line[0] !== " " && marks[at] === MARK.toRead),
        ),
      );

      // Lines may be alike, so the edit is known by its effect: each line that it brings or takes must
      // be among those to read once more than it is on the other side.
      const essence = (line) => (freeIndent ? line.trim() : line).replaceAll("loadUser(", "getUser(");
      const surplus = (line) =>
        toRead
          .filter((read) => essence(read.slice(1)) === essence(line))
          .reduce((sum, read) => sum + (read[0] === "+" ? 1 : -1), 0);
      for (const line of new Set([original, ...replacement])) {
        const effect = replacement.filter((other) => other === line).length - Number(line === original);
        expect({ line, surplus: surplus(line) }).toEqual({ line, surplus: effect });
      }

      const totals = tally(files);
      changed += totals.additions + totals.deletions;
      mechanical += totals.additions + totals.deletions - totals.toRead;
    });
    await fc.assert(property, { seed: 3, numRuns: CASES });
    // Calling nothing mechanical would be sound too.
    expect(mechanical / changed).toBeGreaterThan(0.6);
  }),
  60_000 + CASES * 1000,
);
