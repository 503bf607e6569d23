import { expect, test } from "@jest/globals";
import { adoptBase } from "../../src/analysis/base-settings.js";
import { findNeighbours } from "../../src/analysis/neighbours/index.js";
import { openRepository } from "../../src/git/repository.js";
import { withSandbox } from "../../src/git/sandbox.js";
import { plainText } from "../../src/phrase.js";
import { edited, lines, Repo } from "../support/repo.js";

const OPEN = "export function open(path) {\n  return path;\n}\n";
const CLOSE = "\nexport function legacyClose(handle) {\n  return handle.end();\n}\n";
const CALLER = 'import { legacyClose } from "./store.js";\n\nlegacyClose(1);\n';
const NOTES = lines(40);

function withBranches(branches, files = {}) {
  const repo = Repo.create({ "store.js": OPEN + CLOSE, "notes.cfg": NOTES, ...files });
  for (const [name, change] of Object.entries(branches))
    repo.on(name, () => repo.commit(`Change for ${name}`, change), "main");
  return repo;
}

async function compare(repo, head, others, more = {}) {
  const branch = (name) => ({ name, oid: repo.oid(name) });
  const base = branch("main");
  return withSandbox(await openRepository(repo.dir), async (sandbox) => {
    const rules = await adoptBase(sandbox, base.oid);
    return findNeighbours(sandbox, { base, head: branch(head), others: others.map(branch), rules, ...more });
  });
}

/** What `a` is told of `b`, and `b` of `a`. Each must be what the other's comparison gives. */
async function told(repo) {
  const [ofA, ofB] = [await compare(repo, "a", ["b"]), await compare(repo, "b", ["a"])];
  expect([...ofA.partial, ...ofB.partial]).toEqual([]);
  expect(ofA.neighbours.map(({ kind, text, mirrored }) => [kind, text, mirrored])).toEqual(
    ofB.neighbours.map(({ kind, text, mirrored }) => [kind, mirrored, text]),
  );
  return ofA.neighbours.flatMap(({ text, mirrored }) => [plainText(text), plainText(mirrored)]);
}

test("tells both sides of a call that one adds and the other breaks", async () => {
  const repo = withBranches({ a: { "store.js": OPEN }, b: { "sync.js": CALLER } });
  repo.commit("Move on", { "other.txt": "More\n" });
  expect(await told(repo)).toEqual([
    "`b` calls `legacyClose()`, which this removes",
    "this calls `legacyClose()`, which `a` removes",
  ]);
});

test("takes a conflict from the merge, and not from a shared file", async () => {
  const a = { "notes.cfg": edited(NOTES, { 5: "apples" }) };
  expect(await told(withBranches({ a, b: { "notes.cfg": edited(NOTES, { 5: "pears" }) } }))).toEqual([
    "`b` edits the same lines of `notes.cfg`",
    "`a` edits the same lines of `notes.cfg`",
  ]);
  expect(await told(withBranches({ a, b: { "notes.cfg": edited(NOTES, { 7: "pears" }) } }))).toEqual([]);
});
