import { posix } from "node:path";
import { roleOf } from "../../../report/roles.js";
import { importsOf, nodesNamed } from "../../../syntax/names/bindings.js";
import type { Declaration } from "../../../syntax/outline.js";
import type { Source } from "../../../syntax/source.js";
import { findSources } from "../../change/search.js";
import type { Comparison } from "../../comparison.js";

// What decides, beyond its own names, whether a file's code is built and what it means.

/** Lines that speak for a whole file. */
const FILE_WIDE =
  /^(?:["']use \w+["']|from __future__ .*|pytestmark\b.*|\/\/ ?(?:go:build|\+build) .*|#!\[(?:cfg|no_std).*|#\s*pragma (?!once).*|\/[/*][*\s]*@(?:jsx|ts-nocheck|(?:jest|vitest)-environment).*)/gm;
/** Parts of a path that a build or a test runner goes by. */
const BUILD_NAME =
  /_(?:test|linux|darwin|windows|\w*bsd|solaris|aix|android|ios|plan9|js|wasm|wasip1|amd64|arm\w*|386|riscv64|s390x|ppc64\w*)(?=(?:_\w+)?\.go$)|(?<![^/])(?:test_|conftest)(?=.*\.py$)|_test(?=\.py$)|\.(?:test|spec|d|server|client)(?=\.\w+$)|\.(?:h|[cm][jt]s)$|(?:^|.*\/)src\/\w+(?=\/java\/)/g;
/** Traits of Rust's own that are imported for their methods, even where they are also named. */
const TRAIT = /^(Read|Write|BufRead|Seek|FromStr|Borrow|Error|Hash(er)?|\w+Ext)$/;

const settingOf = ({ path, text }: Source): string =>
  [
    roleOf(path),
    ...(path.match(BUILD_NAME) ?? []),
    ...(text.match(FILE_WIDE) ?? []).map((line) => line.replaceAll("'", '"').trim()),
  ].join("\n");

/** `gates` has the conditions under which Rust's modules are built, by their names. */
export function haveOneSetting(old: Declaration, current: Declaration, gates: Map<string, string>): boolean {
  const [from, to] = [old.source, current.source];
  const gateOf = ({ path }: Source): string =>
    modulesIn(path)
      .flatMap((name) => gates.get(name) ?? [])
      .join();
  return settingOf(from) === settingOf(to) && gateOf(from) === gateOf(to) && !losesTrait(old, to);
}

const modulesIn = (path: string): string[] =>
  posix.extname(path) === ".rs" ? path.slice(0, -3).split("/") : [];

function losesTrait({ source, node }: Declaration, to: Source): boolean {
  if (source.language.family !== "rust" || !/\.\w+(::<.*>)?\(|write(ln)?!/.test(node.text)) return false;
  const kept = new Set(importsOf(to).map(({ target }) => target));
  const mayBeTrait = (name: string): boolean =>
    name === "*" ||
    name === "_" ||
    TRAIT.test(name) ||
    (/^[A-Z]/.test(name) && nodesNamed(source, name).length === 1);
  return importsOf(source).some(
    ({ name, target, path }) => path.text !== "super" && mayBeTrait(name) && !kept.has(target),
  );
}

/** The `#[cfg]` before each `mod` that declares one of these files. */
export async function findGates(comparison: Comparison, paths: string[]): Promise<Map<string, string>> {
  const words = [...new Set(paths.flatMap(modulesIn))].filter((name) => !/^(src|mod|lib|main)$/.test(name));
  const search = {
    tree: comparison.head.oid,
    words: words.map((name) => `mod ${name}`),
    families: new Set(["rust"]),
    paths: [],
  };
  const { sources } = await findSources(comparison, search);
  return new Map(
    sources.flatMap(({ text }) =>
      [...text.matchAll(/(#\[cfg\(.*)\s*(?:#\[.*\s*)*(?:pub\S* )?mod (\w+);/g)].map(
        ([, gate, name]) => [name!, gate!] as const,
      ),
    ),
  );
}

/** A route or a fixture takes effect as its decorator runs, so its place and its file count. */
export function registersItself({ source, extent, node, body }: Declaration): boolean {
  const head = source.text.slice(
    (extent.find(({ isComment }) => !isComment) ?? node).start,
    body?.start ?? node.end,
  );
  const runsDecorators = /^(javascript|python)$/.test(source.language.family);
  return (
    runsDecorators &&
    /@(?!pytest\.mark|(mock\.)?patch)([\w.]+\(\s*["'`]|[\w.]*\.(route|get|post|register|connect|listen|on|use|before)\w*|.*autouse)/.test(
      head,
    )
  );
}

/** In C, a `#pragma` changes the declarations after it. */
export const pragmasBefore = ({ source, start }: Declaration): number =>
  source.text.slice(0, start).match(/^#\s*pragma (?!once)/gm)?.length ?? 0;
