import { code, type Phrase, say } from "../../phrase.js";
import type { Parameter } from "../../syntax/language.js";
import { type Call, fits, parametersOf, startsWithSelf } from "../../syntax/names/calls.js";
import type { Declaration } from "../../syntax/outline.js";

/** Two defaults are known to differ only if both are written out: a constant may hold the old value. */
const LITERAL = /^(-?\d[\d_.]*|true|false|"[\w ./-]*")$/i;

function passedParameters(declaration: Declaration): Parameter[] | undefined {
  const all = parametersOf(declaration);
  return all && declaration.owner !== undefined && startsWithSelf(declaration.source, all)
    ? all.slice(1)
    : all;
}

function literalDefault({ parameters }: Declaration, name: string): string | undefined {
  const part = parameters!.parts.find(({ text }) => /^[\w$]+/.exec(text)?.[0] === name);
  const value = part?.child("=")?.neighbour(1)?.text.replaceAll("'", '"');
  return value !== undefined && LITERAL.test(value) ? value : undefined;
}

/**
 * What a new signature does to a call that stays as it was. A parameter that is renamed, retyped or added with
 * a default does nothing that a reader must check.
 */
export function effectOn(call: Call, old: Declaration, current: Declaration): Phrase | undefined {
  const [before, after] = [passedParameters(old), passedParameters(current)];
  if (!before || !after || !fits(call, old)) return undefined;
  const indexIn = (list: Parameter[], name: string): number => list.findIndex((one) => one.name === name);
  for (const [at, { name, optional, rest }] of before.entries()) {
    const now = after[indexIn(after, name)];
    if (rest || name.startsWith("_") || call.keywords.includes(name)) continue;
    if (at < call.positional) {
      const taker = after[at];
      if (taker && taker.name !== name && (now || indexIn(before, taker.name) >= 0))
        return say`the argument for ${code(name)} now goes to ${code(taker.name)}`;
    } else if (optional && now) {
      if (!now.optional) return say`${code(name)} is no longer optional`;
      const [was, is] = [literalDefault(old, name), literalDefault(current, name)];
      if (was && is && was !== is) return say`${code(name)} now defaults to ${code(is)}, not ${code(was)}`;
    }
  }
  return undefined;
}
