import { type Call, parametersOf } from "../../names/calls.js";
import type { Declaration } from "../../outline.js";
import { needsArgument, parameterAt, readsArguments, usesOfParameter } from "./needs.js";
import type { Node } from "../../node.js";

/**
 * Plain JavaScript takes any number of arguments, so a count proves nothing. A call is broken if it lacks an
 * argument that is now needed, or has one that is now lost or lands in another parameter. `isOld`: it was
 * written for the old parameters.
 */
export function breaksLooseCall(
  { positional }: Call,
  old: Declaration,
  current: Declaration,
  isOld: () => boolean,
): boolean {
  const [before, after] = [parametersOf(old), parametersOf(current)];
  if (!before || !after || readsArguments(current)) return false;
  if (positional > before.length && !before.some(({ rest }) => rest)) return false;
  const isRead = (declaration: Declaration, at: number): boolean =>
    usesOfParameter(declaration, at).length > 0 || parameterAt(declaration, at)?.type === "object_pattern";
  const given = before.slice(0, positional);

  const lacksOne = after.some(
    (_, at) => at >= positional && needsArgument(current, at) && !needsArgument(old, at),
  );
  const losesOne =
    !after.some(({ rest }) => rest) && given.some((_, at) => at >= after.length && isRead(old, at));
  const misplacesOne =
    before.length !== after.length &&
    given.some(({ name }, at) => {
      const now = after.findIndex((other) => other.name === name);
      return now >= 0 && now !== at && isRead(current, now) && !sortsOut(current, at, now);
    });
  return lacksOne || losesOne || (misplacesOne && isOld());
}

/** The function looks for one parameter's argument in another: `if (typeof options === "function") done = options`. */
function sortsOut(declaration: Declaration, given: number, meant: number): boolean {
  const others = usesOfParameter(declaration, meant);
  const isChoice = (node: Node): boolean =>
    /^(assignment|ternary)_expression$/.test(node.type) ||
    /^(\|\||\?\?)=?$/.test(node.get("operator")?.type ?? "");
  return usesOfParameter(declaration, given).some((use) => {
    const holder = use.parent!.type === "array" ? use.parent!.parent! : use.parent!;
    return (
      /^(typeof|instanceof)$/.test(holder.get("operator")?.type ?? "") ||
      (isChoice(holder) && others.some((other) => holder.holds(other)))
    );
  });
}
