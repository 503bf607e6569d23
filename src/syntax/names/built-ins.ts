import { createRequire } from "node:module";
import { setOf } from "../language.js";
import type { Source } from "../source.js";

const BUILT_IN: Record<string, Set<string>> = {
  python:
    setOf(`abs all any ascii bin bool bytearray bytes callable chr classmethod compile complex dict dir divmod
    enumerate eval exec exit filter float format frozenset getattr hasattr hash help hex id input int isinstance iter
    len list map max min next object oct open ord pow print property range repr reversed round set slice sorted
    staticmethod str sum super tuple type vars zip basestring file long reduce unicode xrange`),
  rust: setOf(`Box Clone Copy Default Drop Eq Err Fn FnMut FnOnce From FromIterator Into IntoIterator Iterator None Ok
    Option Ord PartialEq PartialOrd Result Send Sized Some String Sync ToString TryFrom TryInto Vec AsRef Debug Hash
    Future drop size_of std core alloc str char bool u8 u16 u32 u64 usize i8 i16 i32 i64 isize f32 f64`),
};

/** The language or its usual surroundings have this name, so it needs no declaration. */
export function isBuiltIn({ language }: Source, name: string): boolean {
  if (language.family !== "javascript")
    return (
      Boolean(BUILT_IN[language.family]?.has(name) || language.names!.builtIns?.has(name)) ||
      (language.family === "python" &&
        /(Error|Warning|Exception)$/.test(name) &&
        /^(Connection|Timeout|File|Permission|Key|Value|Type|OS|IO)/.test(name))
    );
  const sets = createRequire(import.meta.url)("globals") as Record<string, Record<string, boolean>>;
  return (
    ["builtin", "browser", "node", "worker", "jest", "mocha", "vitest"].some((set) =>
      Object.hasOwn(sets[set] ?? {}, name),
    ) || /^(Bun|Deno|JSX|React|Record|Partial)$/.test(name)
  );
}
