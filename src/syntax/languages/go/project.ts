import { posix } from "node:path";
import { items, string, type Table } from "../../../values.js";
import { isWithin, type Locate, nearest, type ProjectTree } from "../../names/project-rules.js";

/** The lines of a go.mod or a go.work, by their verbs, with its blocks spelt out. */
function directivesIn(text: string): Table {
  const directives = new Map<string, string[]>();
  const bare = text.replace(/\/\/.*|["`\r]/g, "");
  for (const [, verb, block, line] of bare.matchAll(/^[ \t]*(\w+)[ \t]*(?:\(([^)]*)\)|(.*))/gm)) {
    const lines = (block ?? line!).split("\n").flatMap((one) => one.trim() || []);
    directives.set(verb!, [...(directives.get(verb!) ?? []), ...lines]);
  }
  if (!directives.has("module") && !directives.has("go") && !directives.has("use") && directives.size > 0)
    throw new SyntaxError("It names no module.");
  return Object.fromEntries(directives);
}

/** A module sees itself, the others of its go.work, and those that it replaces with a folder. */
export async function readProject(tree: ProjectTree): Promise<Locate> {
  const files = await tree.read(
    tree.paths.filter((path) => /(^|\/)go\.(mod|work)$/.test(path)),
    directivesIn,
  );
  const linesOf = (path: string | undefined, verb: string): string[] =>
    items(files.get(path ?? "")?.rely()[verb]).flatMap((line) => string(line) ?? []);

  /** Their names and folders, the longest name first. One that is downloaded has no folder. */
  function modulesSeenBy(own: string): [name: string, folder: string | undefined][] {
    const work = nearest(files, own, "go.work");
    const used = linesOf(work, "use").map((folder) => posix.join(work!, "..", folder, "go.mod"));
    const members = used.includes(own) ? used : [own];
    const modules = new Map<string, string | undefined>();
    for (const line of linesOf(own, "require")) modules.set(line.split(/\s/)[0]!, undefined);
    for (const path of members === used ? [...used, work!] : members)
      for (const line of linesOf(path, "replace")) {
        const [, name, folder] = /^(\S+).*=>\s*(\.\S*)$/.exec(line) ?? [];
        if (name) modules.set(name, posix.join(path, "..", folder!, "."));
      }
    for (const path of members)
      for (const name of linesOf(path, "module")) modules.set(name, posix.dirname(path));
    return [...modules].sort(([one], [other]) => other.length - one.length);
  }

  const known = new Map<string, ReturnType<typeof modulesSeenBy>>();
  return (address, { path }) => {
    const own = address.startsWith(":") && nearest(files, path, "go.mod");
    if (!own) return undefined;
    if (!known.has(own)) known.set(own, modulesSeenBy(own));
    const [name, folder] = known.get(own)!.find(([one]) => isWithin(address, `:${one}`)) ?? [];
    if (!name) return undefined;
    if (!folder) return [address];
    const rest = address.slice(name.length + 1);
    // The names of the package at the top are "./Open".
    return folder === "." && rest ? [rest.slice(1), `.${rest}`] : [folder.replace(/\/$/, "") + rest];
  };
}
