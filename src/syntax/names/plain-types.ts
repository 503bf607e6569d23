import type { Node } from "../node.js";

const COLLECTION = "ienumerable icollection ireadonlycollection";
const LIST = `${COLLECTION} ilist ireadonlylist`;

/**
 * The types of Java's, Kotlin's and C#'s own libraries that no project can add a conversion between, each with
 * those of them that it may be passed as. Where the languages differ, the most lenient counts.
 */
const PASSES_AS = new Map(
  Object.entries({
    string: "ienumerable",
    bool: "",
    int: "long double",
    long: "double",
    double: "",
    guid: "",
    uuid: "",
    cancellationtoken: "",
    lambda: "",
    map: "",
    set: "",
    list: LIST,
    array: LIST,
    hashset: `${COLLECTION} set`,
    ilist: "icollection ienumerable",
    ireadonlylist: "ireadonlycollection ienumerable",
    icollection: "ienumerable",
    ireadonlycollection: "ienumerable",
    ienumerable: "",
  }).map(([type, others]) => [type, [type, ...others.split(" ")]]),
);

/** The name of a written type in that table, if it is there. */
export function plainType(written: Node | undefined): string | undefined {
  const text = written?.text.replace(/\?$/, "") ?? "";
  const bare = /^(\w+)(<[^]*>)?$/.exec(text)?.[1]!.toLowerCase().replace("boolean", "bool");
  const name = text.endsWith("[]") ? "array" : bare;
  return name !== "lambda" && PASSES_AS.has(name ?? "") ? name : undefined;
}

/** True if either is unknown. */
export const passesAs = (argument: string | undefined, parameter: string | undefined): boolean =>
  !argument || !parameter || PASSES_AS.get(argument)!.includes(parameter);
