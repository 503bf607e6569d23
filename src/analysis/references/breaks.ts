import { moduleOf } from "../../syntax/names/bindings.js";
import { parametersOf } from "../../syntax/names/calls.js";
import { type Declaration, declarationsOf } from "../../syntax/outline.js";
import { addressOf } from "../../syntax/names/references.js";
import { holderOf } from "./prototypes.js";
import type { Side } from "./side.js";
import { isConstructor, type Subject, subjectOf } from "./subject.js";

/** A side has removed a declaration, or changed its name, its module or its parameters. */
export interface Break extends Subject {
  successor: Declaration | undefined;
  /** Its address is no longer the same. If not, its parameters have changed. */
  isGone: boolean;
}

const written = (declaration: Declaration | undefined): string =>
  JSON.stringify(declaration && parametersOf(declaration));

export function breaksBy({ change, pairs }: Side): Break[] {
  const before = [...change.versions.values()].flatMap(({ side, source }) =>
    side === "old" && source.language.names ? source : [],
  );
  return before.flatMap((source) => {
    const { file } = change.versions.get(source)!;
    // Those who import it by its path are told of the file as a whole.
    if (
      file.status !== "M" &&
      /^(javascript|python)$/.test(source.language.family) &&
      (file.status === "D" || moduleOf(source) !== moduleOf(change.versions.get(source)!.other!.source))
    )
      return [];
    return declarationsOf(source).flatMap((old): Break[] => {
      const successor = pairs.newOf.get(old);
      const isGone = !successor || addressOf(successor) !== addressOf(old);
      if (
        !isGone &&
        (old.parameters?.text === successor.parameters?.text || written(old) === written(successor))
      )
        return [];
      const parent = holderOf(old);
      const parentNow = parent && pairs.newOf.get(parent);
      const goesWithParent =
        parent &&
        parent.kind !== "impl" &&
        parent.kind !== "module" &&
        (!parentNow || addressOf(parentNow) !== addressOf(parent));
      const subject = goesWithParent ? undefined : subjectOf(old, before);
      // A removed overload or constructor leaves others, which its callers may or may not fit.
      return subject ? [{ ...subject, successor, isGone: isGone && !isConstructor(old) }] : [];
    });
  });
}
