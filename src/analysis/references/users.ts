import { CONTEXT_LINES } from "../../git/patch.js";
import { groupBy } from "../../group-by.js";
import { code, count, list, type Phrase, say } from "../../phrase.js";
import { sortedBy } from "../../report/ranking.js";
import { roleOf } from "../../report/roles.js";
import type { Use } from "../../syntax/names/bindings.js";
import { type Declaration, declarationAt, isCallable, isLocal, labelOf } from "../../syntax/outline.js";
import { MOST_NAMED, placesOf } from "./places.js";
import type { Side } from "./side.js";
import type { Uses } from "./subject.js";

export interface Users {
  text: Phrase;
  /** How far an edit carries: to tests alone, to one user in its own file, or further. */
  reach: 0 | 1 | 2;
}

/** Only uses that the diff does not show are worth telling. */
export function describeUsers(
  { change }: Side,
  subject: Declaration,
  uses: Uses | undefined,
): Users | undefined {
  const { certain = [], possible = [] } = uses ?? {};
  const isHome = ({ source }: Use): boolean => source.path === subject.source.path;
  const outside = certain.filter(
    (use) => !(isHome(use) && use.node.start >= subject.start && use.node.end <= subject.end),
  );
  const unseen = outside.filter(({ source, node }) => {
    const line = source.lineOf(node.start);
    return (
      change.current.get(source.path)?.firstChanged(line - CONTEXT_LINES, line + CONTEXT_LINES) === undefined
    );
  });
  const inSource = unseen.filter(
    ({ source, node }) =>
      roleOf(source.path) !== "tests" && declarationAt(source, node.start)?.kind !== "test",
  );
  // A list of tests alone would suggest that nothing else uses it.
  if (unseen.length === 0 || (inSource.length === 0 && possible.length > 0)) return undefined;
  const opening = say`${code(labelOf(subject))} is ${unseen.length < outside.length ? "also " : ""}used`;
  if (inSource.length === 0) return { text: say`${opening} in tests, at ${placesOf(unseen)}.`, reach: 0 };

  const farthestFirst = sortedBy(inSource, (use) => [
    Number(roleOf(use.source.path) !== "source"),
    Number(isHome(use)),
  ]);
  const users = [...groupBy(farthestFirst, (use) => functionAround(use) ?? use).values()];
  const tests = unseen.length - inSource.length;
  const inTests = tests > 0 ? `, and in ${count(tests, "place")} in tests` : "";
  return {
    text: say`${opening} ${list(users.map(describeUser), MOST_NAMED)}${inTests}.`,
    reach: users.length > 1 || !inSource.every(isHome) ? 2 : 1,
  };
}

function functionAround({ source, node }: Use): Declaration | undefined {
  let declaration = declarationAt(source, node.start);
  while (declaration && isLocal(declaration)) declaration = declaration.parent;
  return declaration && isCallable(declaration) ? declaration : undefined;
}

/** The uses in one function, or a single use that is in none. */
function describeUser(uses: Use[]): Phrase {
  const [user, first] = [functionAround(uses[0]!), placesOf(uses.slice(0, 1))];
  const more = uses.length > 1 ? `, first of ${count(uses.length, "use")}` : "";
  return user ? say`by ${code(labelOf(user))} (${first}${more})` : say`at ${first}`;
}
