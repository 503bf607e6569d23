// Lists what users can depend on in a built copy of threedot, one promise to a line.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { parse } from "yaml";
import { run } from "../support/cli.js";
import { LocalGitHub } from "../support/github/index.js";
import { scenario } from "./scenario.js";

const read = (root, name) => readFileSync(join(root, name), "utf8");

async function node(args, options = {}) {
  const { status, stdout, stderr } = await run(process.execPath, args, options);
  if (status !== 0) throw new Error(`node ${args.join(" ")} ended with ${status}: ${stderr}`);
  return stdout;
}

const cli = (root, args, options?) => node([join(root, "dist/cli/main.js"), ...args], options);

/** The entries under a heading of --help, each on one line. */
function section(help, title) {
  const text = help.split("\n\n").find((part) => part.startsWith(`${title}:\n`)) ?? "";
  return text
    .replace(/\n {3,}/g, "  ")
    .split("\n  ")
    .slice(1);
}

function flagsIn(command, help) {
  return section(help, "Options").flatMap((entry) => {
    const [term] = entry.split("  ");
    const values = JSON.parse(`[${/\(choices:((?:,?\s+"[^"]*")+)/.exec(entry)?.[1] ?? ""}]`);
    return term
      .match(/(?<!\S)--?[\w-]+/g)
      .flatMap((flag) => [
        `flag ${command} ${flag}${/[<[]/.test(term) ? " VALUE" : ""}`,
        ...values.map((value) => `flag-value ${command} ${flag} ${value}`),
      ]);
  });
}

async function commands(root) {
  const help = await cli(root, ["--help"]);
  const found = flagsIn("threedot", help);
  for (const [name] of section(help, "Commands").map((entry) => entry.split(" "))) {
    found.push(`command ${name}`);
    if (name !== "help") found.push(...flagsIn(name, await cli(root, [name, "--help"])));
  }
  return found;
}

async function exported(root) {
  const { exports, bin } = JSON.parse(read(root, "package.json"));
  const entry = pathToFileURL(join(root, exports["."].default)).href;
  const script = "import(process.argv[1]).then((all) => console.log(Object.keys(all).join(' ')))";
  const names = (await node(["-e", script, entry])).trim().split(" ");
  return [...names, ...Object.keys(exports), ...Object.keys(bin).map((name) => `bin/${name}`)].map(
    (name) => `export ${name}`,
  );
}

/** The exported types have the codes, the kinds and the fields that no one run shows. */
function types(root) {
  const entry = join(root, "src/index.ts");
  const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, strict: true, types: [] });
  const checker = program.getTypeChecker();
  const labels = { WarningCode: "warning-code", NoteKind: "note-kind" };
  const isOwn = ({ declarations = [] }) =>
    !declarations.some((one) => program.isSourceFileDefaultLibrary(one.getSourceFile()));
  const walk = (path, type) => {
    if (type.isUnion()) return type.types.flatMap((one) => walk(path, one));
    if (type.isLiteral()) return [`${path} ${type.value}`];
    if (checker.isArrayType(type)) return walk(`${path}[]`, checker.getTypeArguments(type)[0]);
    if (!(type.flags & ts.TypeFlags.Object) || checker.isTupleType(type)) return [];
    return type
      .getProperties()
      .filter(isOwn)
      .flatMap((field) => {
        const inner = checker.getTypeOfSymbol(field);
        // An exported type is listed under its own name.
        const isListed = declared.some(
          ([, other]) => other === inner || other === inner.getNumberIndexType(),
        );
        return [`${path}.${field.name}`, ...(isListed ? [] : walk(`${path}.${field.name}`, inner))];
      });
  };
  const declared = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
    .map((one) => [one.name, one.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(one) : one])
    .filter(([, symbol]) => symbol.flags & ts.SymbolFlags.Type)
    .map(([name, symbol]) => [name, checker.getDeclaredTypeOfSymbol(symbol)]);
  return declared.flatMap(([name, type]) => [`type ${name}`, ...walk(labels[name] ?? `type ${name}`, type)]);
}

function settings(schema, path = []) {
  const name = path.join(".");
  const examples = { integer: [schema.minimum, schema.maximum], array: [["text"]] };
  return [
    ...(name ? [`setting ${name}`] : []),
    ...(schema.enum ?? examples[schema.type] ?? []).map(
      (one) => `setting-value ${name} ${JSON.stringify(one)}`,
    ),
    ...(schema.anyOf ?? []).flatMap((choice) => settings(choice, path)),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, inner]) => settings(inner, [...path, key])),
  ];
}

function fieldsOf(path, value) {
  if (Array.isArray(value)) return [`${path} array`, ...value.flatMap((one) => fieldsOf(`${path}[]`, one))];
  if (value === null) return [path];
  if (typeof value !== "object") return [path, `${path} ${typeof value}`];
  return [path, ...Object.entries(value).flatMap(([key, inner]) => fieldsOf(`${path}.${key}`, inner))];
}

async function printed(root, github, repo, pull) {
  const thread = pull.addLineComment("reviewer", {
    path: "src/total.js",
    line: 3,
    side: "RIGHT",
    body: "Why?",
  });
  pull.addReply("contributor", thread, "For an empty cart.");
  repo.git("remote", "add", "origin", `${pull.repo.url}.git`);
  const uses = [
    "review main...topic --origin --format json",
    "interdiff topic~2 topic --base main --format json",
    "comments --pr 1 --diff --format json",
    "comments --pr 1 --conversation --format json",
    "comment src/total.js:2-3 --pr 1 --dry-run",
  ];
  const found = [];
  for (const words of uses.map((use) => use.split(" "))) {
    const output = await cli(root, words, { cwd: repo.dir, env: github.envFor("reviewer") });
    found.push(...fieldsOf(`json ${words[0]}`, JSON.parse(output)));
  }
  return found;
}

async function served(app, pull) {
  const found = [];
  for (const path of ["/healthz", "/metrics", "/ping"]) {
    for (const method of ["GET", "HEAD"])
      if ((await fetch(app.url + path, { method })).ok) found.push(`route ${method} ${path}`);
  }
  for (const path of ["/", "/api/github/webhooks"]) {
    app.github.webhookUrls = new Set([app.url + path]);
    const status = await pull.deliverComment(pull.addComment("maintainer", "/threedot help"));
    if (status === 200) found.push(`route POST ${path}`);
  }
  await app.idle();
  const text = (path) => fetch(app.url + path).then((answer) => answer.text());
  const all = (label, source, pattern) => [...source.matchAll(pattern)].map(([, name]) => `${label} ${name}`);
  return [
    ...found,
    ...fieldsOf("json /healthz", JSON.parse(await text("/healthz"))),
    ...all("metric", await text("/metrics"), /^# TYPE (threedot_.*)/gm),
    ...all("command", pull.comments.at(-1).body, /`(\/threedot \w+)/g),
  ];
}

/** `App` is the class that starts the copy at `root`. */
export async function surfaceOf(root, App) {
  const found = [
    ...types(root),
    ...(await commands(root)),
    ...(await exported(root)),
    ...settings(JSON.parse(read(root, "settings.schema.json"))),
    ...Object.keys(parse(read(root, "action.yml")).inputs).map((name) => `action-input ${name}`),
  ];
  const github = await LocalGitHub.start();
  const app = new App(github);
  try {
    const repo = scenario();
    const pull = github.addRepo(repo.dir).openPull();
    await app.start();
    found.push(...(await served(app, pull)), ...(await printed(root, github, repo, pull)));
  } finally {
    await app.stop();
    await github.stop();
  }
  return [...new Set(found)].sort();
}
