import { exactNames } from "../../syntax/language.js";
import { importAt, resolve, type Use } from "../../syntax/names/bindings.js";
import { callAt, fits } from "../../syntax/names/calls.js";
import {
  addressOf,
  argumentsOf,
  declarationByName,
  declarationsNamed,
  isConstructor,
  receiverOf,
} from "../../syntax/names/references.js";
import type { Declaration } from "../../syntax/outline.js";
import type { Comparison } from "../comparison.js";
import { type SearchedFiles, searchTree, withinLimit } from "./searched-files.js";
import { asExportedBy, type Subject, subjectOf, type Uses, usesOf } from "./subject.js";

/** The uses in the head of some of its functions. Imports are none, and a count that may be short is not given. */
export async function callersOf(
  comparison: Comparison,
  declarations: Declaration[],
): Promise<Map<Declaration, Uses>> {
  const subjects = withinLimit(
    comparison,
    declarations.flatMap(
      (declaration) => (exactNames(declaration.source.language) && subjectOf(declaration)) ?? [],
    ),
  );
  const files = await searchTree(comparison, comparison.head.oid, subjects);
  return new Map(
    (files.isWhole ? subjects : []).map((subject) => [subject.declaration, callsOf(subject, files)]),
  );
}

function callsOf(subject: Subject, files: SearchedFiles): Uses {
  const { declaration, language, addresses, isMember } = subject;
  const declared = new Set(files.declarations(subject).map(addressOf));
  const isOnlyOne = [...declared].every((address) => address === addresses[0]);
  const { certain, possible, byName } = usesOf(files, asExportedBy(files, subject), isOnlyOne);
  const overloads = (
    language.overloads ? declarationsNamed(declaration.source, declaration.name) : []
  ).filter((one) => one !== declaration && one.parameters);
  // Overloads are told apart only by the number of their arguments.
  const suits = (one: Declaration, { source, node }: Use): boolean => {
    const call = callAt(source, node);
    return !call || fits(call, one);
  };
  const own = certain.filter(
    (use) =>
      !importAt(use.source, use.node) &&
      !language.uses!.isImportOrExport?.(use.node) &&
      (!isConstructor(declaration) || argumentsOf(use.source, use.node)) &&
      (overloads.length === 0 || suits(declaration, use)),
  );
  const ambiguous = new Set(own.filter((use) => overloads.some((one) => suits(one, use))));
  const known = new Set(certain);
  const unimported = (isMember || language.uses!.callsNeedImports ? [] : files.occurrences(subject)).filter(
    (use) => !known.has(use) && isUndeclaredCall(use),
  );
  const meansAnother = (use: Use): boolean => files.targetsOf(use).some((target) => declared.has(target));
  return {
    byName,
    certain: own.filter((use) => !ambiguous.has(use)),
    possible: [...[...possible, ...unimported].filter((use) => !meansAnother(use)), ...ambiguous],
  };
}

/** An included file, or a second script on a page, brings in a name with no import. */
const isUndeclaredCall = ({ source, node }: Use): boolean =>
  argumentsOf(source, node) !== undefined &&
  !receiverOf(source, node) &&
  !resolve(source, node) &&
  !declarationByName(source).has(node);
