import { analyzeLocal } from "../../../src/analysis/local/analyze.js";
import { INCOMPLETE, LOOK_BACK } from "../../../src/analysis/history/undone/past-changes.js";
import { plainText } from "../../../src/phrase.js";
import { allHunks } from "../../../src/report/model.js";
import { lines, Repo } from "../../support/repo.js";

const GUARD = "  if (server.closed) {\n    return warnOnce(server);\n  }\n";
const fn = (name, inside = "", wait = "30") =>
  `function ${name}(server) {\n  flush(server);\n${inside}  server.stop({ wait: ${wait} });\n}\n`;
const file = (inside = "", wait = "30", after = fn("restart")) => ({
  "a.js": `${fn("close", inside, wait)}\n${lines(8)}\n${after}`,
});

/** `main` has the commits but the last, which `topic` has. Each is a message and its files. */
function history(start, ...commits) {
  const repo = Repo.create(start);
  const oids = commits.slice(0, -1).map(([message, files]) => repo.commit(message, files));
  repo.git("branch", "--force", "main");
  const [message, files] = commits.at(-1);
  repo.commit(message.replace("OID", oids[0]), files);
  return { repo, oids };
}

async function notesOf({ repo }, origin = false) {
  const { files, rulesRun } = await analyzeLocal({ repo: repo.dir, range: ["main...topic"], origin });
  expect(rulesRun).toContain("undoes");
  return allHunks(files)
    .flatMap(({ hunk }) => hunk.notes.filter(({ kind }) => kind === "undoes"))
    .map(({ weight, text }) => `${weight}: ${plainText(text)}`);
}

const FIX = ["fix: close the server only once", file(GUARD)];

test("names the fix whose guard is deleted, after the lines have shifted", async () => {
  const shifted = (inside) => ({ "a.js": lines(5, "top") + file(inside)["a.js"] });
  const made = history(file(), FIX, ["Grow", shifted(GUARD)], ["Tidy", shifted("")]);
  expect(await notesOf(made)).toEqual([
    `finding: Undoes ${made.oids[0].slice(0, 7)} \`fix: close the server only once\` (2025-03-01), which added the lines removed here.`,
  ]);
});

test("a value that is put back is context, and is noted once for a file", async () => {
  const longer = file("", "60", fn("restart", "", "60"));
  expect(await notesOf(history(file(), ["Wait longer", longer], ["Tune", file()]))).toEqual([
    expect.stringMatching(/^context: .*`Wait longer`.*which replaced the lines restored here\.$/),
  ]);
});

test("says so when half of the fix stays", async () => {
  const other = fn("restart", "  if (server.busy) {\n    return retryLater(server);\n  }\n");
  const made = history(
    file(),
    ["fix: guard both", file(GUARD, "30", other)],
    ["Tidy", file("", "30", other)],
  );
  expect(await notesOf(made)).toEqual([
    expect.stringMatching(/^finding: Undoes part of \w+ `fix: guard both`/),
  ]);
});

test("an edit to a line nearby does not hide a deleted guard", async () => {
  const tidied = { "a.js": file()["a.js"].replace("close(server)", "close(server, reason)") };
  expect(await notesOf(history(file(), FIX, ["Tidy", tidied]))).toEqual([
    expect.stringMatching(/^finding: Undoes \w+ `fix: close/),
  ]);
});

test("lines that a revert removed come back", async () => {
  expect(await notesOf(history(file(GUARD), ['Revert "Guard"', file()], ["Guard", file(GUARD)]))).toEqual([
    expect.stringMatching(/^finding: .*which removed the lines restored here\.$/),
  ]);
});

test("a number that a fix changed and that goes back is no finding", async () => {
  expect(await notesOf(history(file(), ["fix: wait", file("", "60")], ["Tune", file()]))).toEqual([
    expect.stringMatching(/^context: /),
  ]);
});

test("a fix goes with its tests, although its lines were restyled since", async () => {
  const tests = (more = "") => ({ "a.test.js": `test("opens", () => {\n  open();\n});\n${more}` });
  const added = 'test("closes once", () => {\n  closeTwice(server);\n  expectOneWarning();\n});\n';
  const made = history(
    { ...file(), ...tests() },
    [FIX[0], { ...file("  if (server.closed == true) return warnOnce(server);\n"), ...tests(added) }],
    ["Restyle", file("  if (server.closed) return warnOnce(server);\n")],
    ["Tidy", { ...file(), ...tests() }],
  );
  expect(await notesOf(made)).toContainEqual(
    expect.stringMatching(/^finding: Removes code that came with \w+ `fix: close.* go too, at `a.test.js:4`/),
  );
});

const adding = (inside) => [file(), ["fix: it", file(inside)], ["Tidy", file()]];
test.each([
  ["a third value", [file(), ["fix: wait", file("", "60")], ["Tune", file("", "90")]]],
  ["a reworded guard", [file(), FIX, ["Tidy", file("  if (isShut(server)) return false;\n")]]],
  [
    "a guard that gives way to a new line nearby",
    [
      file(),
      FIX,
      ["Tidy", { "a.js": file()["a.js"].replace("  flush", "  if (isShut()) return;\n  flush") }],
    ],
  ],
  ["a guard that moves", [file(), FIX, ["Tidy", file("", "30", fn("restart", GUARD))]]],
  [
    "a guard that is rewritten in another file",
    [
      file(),
      FIX,
      ["Tidy", { ...file(), "b.js": "const ok = (server) => server.closed && warnOnce(server);\n" }],
    ],
  ],
  [
    "the same lines in another place",
    [
      file("", "30", fn("restart", GUARD)),
      [FIX[0], file(GUARD, "30", fn("restart", GUARD))],
      ["Tidy", file(GUARD)],
    ],
  ],
  [
    "lines that come back in another place",
    [file(GUARD), ["fix: it", file()], ["Add", file("", "30", fn("restart", GUARD))]],
  ],
  ["a comment", adding("  /*\n  Flushing twice is harmless.\n  */\n")],
  ["an import", adding('  const net = require("node:net");\n')],
  ["a version", [file("", '"1.2.3"'), ["fix: bump", file("", '"1.2.4"')], ["Pin", file("", '"1.2.3"')]]],
  [
    "one line of a large refactoring",
    [file(), ["Refactor", file("", "60", lines(9, "more"))], ["Tune", file("", "30", lines(9, "more"))]],
  ],
  [
    "a dependency that goes with its settings",
    [
      { "a.toml": '[package]\nchrono = "0.4"\n' },
      ["fix: less", { "a.toml": '[package]\n[chrono]\nversion = "0.4"\ndefault-features = false\n' }],
      ["Drop", { "a.toml": "[package]\n" }],
    ],
  ],
  ["a whole function", [file("", "30", ""), ["fix: restart", file()], ["Tidy", file("", "30", "")]]],
  ["a whole file", [file(), FIX, ["Tidy", { "a.js": null }]]],
  ["the commit that created the file", [{ "b.js": "" }, FIX, ["Tidy", file()]]],
  [
    "the commit that created the function",
    [file("", "30", ""), ["fix: restart", file("", "30", fn("restart", GUARD))], ["Tidy", file()]],
  ],
  ["a generated file", [{ ...file(), ".gitattributes": "a.js linguist-generated\n" }, FIX, ["Tidy", file()]]],
  ...["a.test.js", "__snapshots__/a.js"].map((path) => {
    const at = (inside) => ({ [path]: file(inside)["a.js"] });
    return [`a recorded result in ${path}`, [at(""), ["fix: it", at(GUARD)], ["Tidy", at("")]]];
  }),
  ["a revert in the author's own words", [file(), FIX, ["Roll back the guard", file()]]],
  ["a revert that names the commit", [file(), FIX, ["Tidy\n\nThis reverts commit OID.", file()]]],
  ["a revert that quotes the subject", [file(), FIX, [`Revert "${FIX[0]}"`, file()]]],
])("says nothing of %s", async (_, [start, ...commits]) => {
  expect(await notesOf(history(start, ...commits))).toEqual([]);
});

test("blame finds a fix that is older than the recent commits, under the file's old name", async () => {
  const renamed = (inside) => ({ "a.js": null, "b.js": file(inside)["a.js"] });
  const made = history(file(), FIX, ["Rename", renamed(GUARD)], ["Tidy", renamed("")]);
  const { recentCommits } = LOOK_BACK;
  LOOK_BACK.recentCommits = 1;
  try {
    expect(await notesOf(made)).toEqual([]);
    expect(await notesOf(made, true)).toEqual([expect.stringContaining(made.oids[0].slice(0, 7))]);
  } finally {
    LOOK_BACK.recentCommits = recentCommits;
  }
});

test("does not fetch history into a partial clone, and says so", async () => {
  const { repo } = history(file("", "10"), ["Wait", file()], FIX, ["Tidy", file("", "30", "")]);
  repo.git("config", "uploadpack.allowFilter", "true");
  const clone = repo.clone("--filter=blob:none");
  const { partial } = await analyzeLocal({ repo: clone.dir, range: ["origin/main...topic"] });
  expect(partial).toEqual([INCOMPLETE]);
});

test("a fix that goes with the whole workaround around it is context, and one that goes alone a finding", async () => {
  const limit = (value) => `const limit = chooseLimit(${value});\n`;
  const files = (inside, last) => ({ ...file(inside), "b.js": `start();\n${last}finish();\n` });
  const workaround = (value) =>
    `patchTimers(globalThis, clock);\npatchSockets(globalThis, pool);\n${limit(value)}`;
  const start = files("", workaround("small"));
  const fix = [FIX[0], files(GUARD, workaround("large"))];
  expect(await notesOf(history(start, fix, ["Rework", files("", "")]))).toEqual([
    expect.stringMatching(/^context: Undoes/),
  ]);
  expect(await notesOf(history(start, fix, ["Tidy", start]))).toContainEqual(
    expect.stringMatching(/^finding: Undoes/),
  );
});
