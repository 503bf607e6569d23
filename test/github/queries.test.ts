import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { NoDeprecatedCustomRule, parse, specifiedRules, validate } from "graphql";
import ts from "typescript";
import { ROOT } from "../support/cli.js";
import { githubSchema } from "../support/github/graphql.js";

/** The texts that an argument can have. Anything but a constant of the same file, or a choice of them, has none. */
function textsOf(node, constants) {
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isConditionalExpression(node))
    return [node.whenTrue, node.whenFalse].flatMap((branch) => textsOf(branch, constants));
  return ts.isIdentifier(node) && constants.has(node.text)
    ? textsOf(constants.get(node.text), constants)
    : [undefined];
}

/** Found by the calls that send them, so a new query is checked without being listed anywhere. */
function queriesIn(file) {
  const constants = new Map();
  const sent = [];
  (function visit(node) {
    if (ts.isVariableDeclaration(node) && node.initializer) constants.set(node.name.text, node.initializer);
    if (ts.isCallExpression(node) && (node.expression.name ?? node.expression).text === "graphql")
      sent.push(node.arguments[0]);
    ts.forEachChild(node, visit);
  })(ts.createSourceFile(file, readFileSync(join(ROOT, "src", file), "utf8"), ts.ScriptTarget.Latest));
  return sent.flatMap((node) => textsOf(node, constants)).map((query) => ({ file, query }));
}

const sources = readdirSync(join(ROOT, "src"), { recursive: true }).filter((file) => file.endsWith(".ts"));
const queries = sources.flatMap(queriesIn);
const faultsIn = (query) =>
  validate(githubSchema(), parse(query), [...specifiedRules, NoDeprecatedCustomRule]).map(String);

test.each(queries)("a query in $file is a constant that GitHub's schema allows", ({ query }) => {
  expect(query).toEqual(expect.any(String));
  expect(faultsIn(query)).toEqual([]);
});

test("the search finds queries and mutations", () => {
  const names = queries.map(({ query }) => parse(query).definitions[0].name.value);
  expect(names).toEqual(expect.arrayContaining(["Viewer", "ThreadStates", "Resolve", "Unresolve"]));
});

test("only the client's graphql method reaches the endpoint", () => {
  const users = sources.filter((file) =>
    /\.graphqlUrl\b/.test(readFileSync(join(ROOT, "src", file), "utf8")),
  );
  expect(users.filter((file) => file !== "github/host.ts")).toEqual(["github/client.ts"]);
});

test("an unknown field is a fault", () => {
  expect(faultsIn("query { viewer { nickname } }")).toHaveLength(1);
});
