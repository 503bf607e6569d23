import type { Declaration } from "../../../syntax/outline.js";
import type { Node } from "../../../syntax/node.js";

/** A decorator's verb and path, as in `@app.get("/users/{id}")` or `@Get(":id")`. */
const ROUTE = /^\s*@(?:[\w.]*\.)?(route|get|post|put|patch|delete|head|all)\(\s*["'`]([^"'`]*)/gim;
const PARAMETER = /^[{<:*]/;

const routesIn = (text: string): { verb: string; steps: string[] }[] =>
  [...text.matchAll(ROUTE)].map(([, verb, path]) => ({
    verb: verb!.toLowerCase(),
    steps: path!.split("/").filter(Boolean),
  }));

/** One request can match both, as `/users/me` does `/users/{id}`, so the first may hide the second. */
export function routesOverlap({ source, start, end }: Declaration, neighbour: Node): boolean {
  let first = neighbour;
  while (source.language.decorators?.has(first.neighbour(-1)?.type ?? "")) first = first.neighbour(-1)!;
  const others = routesIn(source.text.slice(first.start, neighbour.end));
  return routesIn(source.text.slice(start, end)).some((own) =>
    others.some(
      ({ verb, steps }) =>
        (verb === own.verb || [verb, own.verb].includes("all")) &&
        steps.length === own.steps.length &&
        steps.every(
          (step, at) => step === own.steps[at] || [step, own.steps[at]!].some((one) => PARAMETER.test(one)),
        ),
    ),
  );
}
