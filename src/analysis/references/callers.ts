import { importsOf, resolve } from "../../syntax/names/bindings.js";
import { callAt, fits } from "../../syntax/names/calls.js";
import type { Declaration } from "../../syntax/outline.js";
import { addressOf, argumentsOf, declarationByName, receiverOf } from "../../syntax/names/references.js";
import type { Comparison } from "../comparison.js";
import { withinLimit } from "./faults.js";
import { searchFor } from "./hazards.js";
import { takeSnapshots, type Use } from "./snapshot.js";
import { isConstructor, subjectOf, type Uses, usesOf, withDefaultExport } from "./subject.js";

/** The uses in the head of some of its functions. Imports are none, and a count that may be short is not given. */
export async function callersOf(
  comparison: Comparison,
  declarations: Declaration[],
): Promise<Map<Declaration, Uses>> {
  const subjects = withinLimit(
    comparison,
    declarations.flatMap((declaration) => {
      const subject = subjectOf(declaration);
      const { path } = declaration.source;
      return subject
        ? {
            ...subject,
            paths: [path],
            reachesFar: subject.family !== "c" || !subject.addresses[0]!.startsWith(path),
          }
        : [];
    }),
  );
  const [snapshot] = await takeSnapshots(comparison, searchFor(comparison.head.oid, subjects));
  const callers = new Map<Declaration, Uses>();
  for (const subject of snapshot!.isWhole ? subjects : []) {
    const { declaration, word, family, addresses } = subject;
    const namesakes = snapshot!.declarationsNamed(word, family);
    const { tied, untied } = usesOf(
      snapshot!,
      withDefaultExport(subject, [declaration.source]),
      namesakes.every((one) => addressOf(one) === addresses[0]),
    );
    const rivals = declaration.source.language.overloads
      ? (declaration.parent?.children ?? []).filter(
          (one) => one !== declaration && one.name === declaration.name && one.parameters,
        )
      : [];
    const isCode = ({ source, node }: Use): boolean =>
      node.role !== "export_specifier.name" &&
      !node
        .around(({ type }) => type === "variable_declarator")
        ?.get("value")
        ?.text.startsWith("require(") &&
      !importsOf(source).some(({ original }) => original === node) &&
      (!isConstructor(declaration) || argumentsOf(source, node) !== undefined);
    const meansAnother = (use: Use): boolean =>
      namesakes.some((one) => snapshot!.targetsOf(use).includes(addressOf(one) ?? ""));
    // Overloads are told apart only by the number of their arguments.
    const suits =
      (one: Declaration) =>
      ({ source, node }: Use): boolean =>
        [callAt(source, node)].every((call) => !call || fits(call, one));
    const own = tied.filter(isCode).filter((use) => rivals.length === 0 || suits(declaration)(use));
    const unsure = own.filter((use) => rivals.some((rival) => suits(rival)(use)));
    // `include!` in Rust, or a second script on a page, brings in a name with no import.
    const isStray = (use: Use): boolean =>
      argumentsOf(use.source, use.node) !== undefined &&
      !receiverOf(use.source, use.node) &&
      !resolve(use.source, use.node) &&
      !declarationByName(use.source).has(use.node) &&
      !known.has(use.node);
    const known = new Set(tied.map(({ node }) => node));
    const strays =
      subject.isMember || !/^(rust|javascript)$/.test(family)
        ? []
        : snapshot!.occurrences(word, family).filter(isStray);
    callers.set(declaration, {
      tied: own.filter((use) => !unsure.includes(use)),
      untied: [...[...untied, ...strays].filter((use) => !meansAnother(use)), ...unsure],
    });
  }
  return callers;
}
