import { groupBy } from "../../group-by.js";
import { roleOf } from "../../report/roles.js";
import { languageOf } from "../../syntax/languages/index.js";
import { headOf } from "../../syntax/names/references.js";
import { type Declaration, declarationsOf, isCallable } from "../../syntax/outline.js";
import { anyOf } from "../../syntax/source.js";
import { findLines } from "../change/search.js";
import type { Comparison } from "../comparison.js";
import { pairDeclarations } from "../matching/index.js";
import { isTestCode } from "./reach.js";

/** In characters. A test that skips itself further in does so only sometimes. */
const START_OF_BODY = 200;

/** A name alone, as `test_connection`, makes a test only in a file of tests, and outside other functions. */
function isTest(declaration: Declaration): boolean {
  const { kind, nameNode, parent, source, shortName } = declaration;
  if (kind !== "test" || !nameNode) return kind === "test";
  if (parent && isCallable(parent)) return false;
  return (
    roleOf(source.path) === "tests" || /test|fact|theory/i.test(headOf(declaration).split(shortName)[0]!)
  );
}

function isSkipped(declaration: Declaration | undefined): boolean {
  if (!declaration) return false;
  const { head, body } = declaration.source.language.skippedTests ?? {};
  return (
    head?.test(headOf(declaration)) ||
    body?.test(declaration.body?.text.slice(0, START_OF_BODY) ?? "") ||
    isSkipped(declaration.parent)
  );
}

/** A title's quotes may be escaped in the source, so its longest piece without any is looked for. */
const searchedFor = ({ shortName }: Declaration): string =>
  shortName
    .split(/["'`\\\n]/)
    .reduce((longest, piece) => (piece.length > longest.length ? piece : longest))
    .trim();

/** Those whose name is nowhere in the head's code, parsed or not. */
async function findGone(comparison: Comparison, tests: Declaration[]): Promise<Set<Declaration>> {
  const families = new Set(tests.map(({ source }) => source.language.family));
  const words = [...new Set(tests.map(searchedFor))].filter(Boolean).sort((a, b) => b.length - a.length);
  const lines = await findLines(comparison, {
    tree: comparison.head.oid,
    words,
    within: (path) => {
      const language = languageOf(path);
      return (
        families.has(language?.family ?? "") || (Boolean(language?.skippedTests) && roleOf(path) === "tests")
      );
    },
  });
  const [found, quoted] = [new Set<string>(), new Set<string>()];
  const pattern = new RegExp(anyOf(words), "g");
  for (const { text } of lines) {
    for (const { 0: word, index } of text.matchAll(pattern)) {
      found.add(word);
      if (/["'`]\s*$/.test(text.slice(0, index)) && /^\s*["'`\\]/.test(text.slice(index + word.length)))
        quoted.add(word);
    }
  }
  return new Set(tests.filter((one) => !(one.nameNode ? found : quoted).has(searchedFor(one))));
}

/** Sorts the tests of each file into those that are added, renamed, moved, skipped, gone, or removed with their name still in use. */
export async function addTests(comparison: Comparison): Promise<void> {
  const pairs = await pairDeclarations(comparison);
  const unpaired = pairs.touchedOn("old").filter((one) => !pairs.has(one) && isTest(one));
  // A test that is edited as it moves is known by its name.
  const leavers = groupBy(unpaired, ({ shortName }) => shortName);
  const accountedFor = new Set<Declaration>();
  for (const { file, side, source } of pairs.change.versions.values()) {
    const inline = declarationsOf(source).filter((one) => isTestCode(one) && !isTestCode(one.parent));
    if (inline.length > 0 && roleOf(file.path) === "source")
      (file.testSpans ??= {})[side] = inline.map(({ start, end }) => [
        source.lineOf(start),
        source.lineOf(end - 1),
      ]);
    if (side === "old" || file.hunks.length === 0) continue;
    for (const test of declarationsOf(source).filter(isTest)) {
      const old = pairs.oldOf.get(test) ?? leavers.get(test.shortName)?.shift();
      if (old) accountedFor.add(old);
      if (!old) file.tests.added.push(test.name);
      else if (old.shortName !== test.shortName) file.tests.renamed.push(old.name);
      else if (!pairs.inOneFile(old, test)) file.tests.movedFrom.push(old.source.path);
      if (isSkipped(test) && !isSkipped(old)) file.tests.skipped.push(test.name);
    }
  }
  const removed = unpaired.filter((one) => !accountedFor.has(one));
  const gone = await findGone(comparison, removed);
  for (const test of removed)
    pairs
      .versionOf(test)
      .file.tests[gone.has(test) && !pairs.isCopy(test) ? "gone" : "removed"].push(test.name);
}
