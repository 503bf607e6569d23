import { importAt } from "../../../syntax/names/bindings.js";
import type { Node } from "../../../syntax/node.js";
import type { Token } from "../../../syntax/tokens/tokens.js";
import { goesOnAlike } from "../equal-lines.js";
import { argumentsFor, type ParameterChange } from "./arguments.js";
import type { Cause, Edit } from "./edits.js";
import type { MovedModules } from "./paths.js";
import type { Rename, Renames } from "./renames.js";

export interface Causes {
  renames: Renames;
  parameters: ParameterChange[];
  modules: MovedModules;
}

/** Why each of an edit's differences is there, or the one use of a renamed name that became another name. */
export type Explanation = { causes: Set<Cause>; isUnsure: boolean } | { departsFrom: Rename; became: string };

/** Whoever is given a class or a function can read its name. */
const isHandedOn = ({ parent, field }: Node): boolean =>
  parent!.field === "arguments" ||
  /^(array|list|tuple|class_literal)$/.test(parent!.type) ||
  /^(value|right)$/.test(field) ||
  /^\w+\.(name|__\w*name__)$/.test(parent!.text);

/** Takes out of both sides what the causes account for. What is left must be the same. */
export function explain(edit: Edit, { renames, parameters, modules }: Causes): Explanation | undefined {
  const causes = new Set<Cause>();
  let isUnsure = false;
  const paths = modules.pathsIn(edit);
  const [old, current] = (["old", "new"] as const).map((side) => {
    const cuts = [
      ...paths.map((path) => ({
        start: path[side].start,
        end: path[side].end,
        cause: path.cause,
        isUnsure: false,
      })),
      ...(parameters.length > 0 ? argumentsFor(parameters, edit.versions[side], edit[side]) : []),
    ];
    return edit[side].filter(({ start, end }) => {
      const cut = cuts.find((one) => start >= one.start && end <= one.end);
      if (cut) causes.add(cut.cause);
      if (cut?.isUnsure) isUnsure = true;
      return !cut;
    });
  }) as [Token[], Token[]];
  if (old.length !== current.length || [...edit.old, ...edit.new].some(({ trusted }) => !trusted))
    return undefined;

  let oddOne: Explanation | undefined;
  for (const [at, one] of old.entries()) {
    const other = current[at]!;
    if (one.shape !== other.shape) return undefined;
    if (one.text === other.text) continue;
    const { source } = edit.versions.old;
    if (!one.node || one.node.type !== other.node?.type) return undefined;
    // In `{ size }` the name is also a key, unless it is being imported.
    if (source.language.names?.shorthands.has(one.node.type) && !importAt(source, one.node)) return undefined;
    const rename = renames({ source, node: one.node });
    if (!rename) return undefined;
    const isQuoted = source.language.names!.conventions.quotesNames?.test(source.line(one.line));
    if (isQuoted || (rename.hasOwnName && isHandedOn(one.node))) isUnsure = true;
    if (rename.isNewUse({ source: edit.versions.new.source, node: other.node })) causes.add(rename);
    else if (other.text === rename.declaredAt!.text) return undefined;
    else oddOne = { departsFrom: rename, became: other.text };
  }
  return (
    oddOne ??
    (causes.size > 0 && (!edit.endsBlock || goesOnAlike(edit.versions, edit.block))
      ? { causes, isUnsure }
      : undefined)
  );
}
