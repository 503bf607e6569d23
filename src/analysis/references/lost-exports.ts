import { groupBy } from "../../group-by.js";
import { code, say } from "../../phrase.js";
import { importsOf, moduleOf, type Use } from "../../syntax/names/bindings.js";
import { type Export, isWithin } from "../../syntax/names/project-rules.js";
import { targetsOf } from "../../syntax/names/references.js";
import { perSource, type Source } from "../../syntax/source.js";
import type { Version } from "../change/versions.js";
import type { Comparison } from "../comparison.js";
import type { BreakingChange } from "./breaking-change.js";
import { byModuleName, importsAt } from "./lost-files.js";
import { type Project, projectAt } from "./project.js";
import type { SearchedFiles } from "./searched-files.js";
import type { Side } from "./side.js";

const exportsByName = perSource((source) =>
  groupBy(source.language.uses!.exports!.listed(source), ({ name }) => name),
);

/** Of a module. "" stands for one outside the repository. */
const isVisibleIn = (module: string, { within }: Export): boolean => !within || isWithin(module, within);

/** The names that a side's modules no longer give, or give to fewer: by an `export`, a re-export or a wildcard. */
export async function lostExports(comparison: Comparison, side: Side): Promise<BreakingChange[]> {
  const changes: BreakingChange[] = [];
  for (const { old, new: current } of side.change.edited) {
    const [before, now] = [old.source, current.source];
    const rules = before.language.uses?.exports;
    if (!rules || rules !== now.language.uses?.exports || moduleOf(before) !== moduleOf(now)) continue;
    const kept = new Set(rules.wildcards(now).map(({ target }) => target));
    const lost = [...rules.listed(before)];
    for (const { target, path } of rules.wildcards(before).filter((one) => !kept.has(one.target))) {
      if (path.text === "super") continue;
      const project = await projectAt(comparison, comparison.from, [before.language]);
      for (const name of await namesBehind(project, before, target))
        if (name !== rules.unnamed) lost.push({ name, node: path });
    }
    for (const [name, [one]] of groupBy(lost, ({ name }) => name)) {
      const reach = one!.within ?? "";
      if (
        exportsByName(now)
          .get(name)
          ?.some((other) => isVisibleIn(reach, other))
      )
        continue;
      // The loss of a private declaration is that of no export.
      if (reach === moduleOf(before) && one!.node.parent!.get("body")) continue;
      changes.push(...toBreakingChanges(old, one!));
    }
  }
  return changes;
}

/** The names that a wildcard passes on. */
async function namesBehind(
  project: Project,
  from: Source,
  target: string,
  seen = new Set<string>(),
): Promise<string[]> {
  const names: string[][] = [];
  for (const module of project.locate(from, target).filter((one) => !seen.has(one) && seen.add(one))) {
    for (const source of await project.sourcesOf(module, from.language)) {
      if (!source) continue;
      const rules = source.language.uses!.exports!;
      names.push(
        (rules.allIn ?? rules.listed)(source).flatMap((one) => (one.within === module ? [] : one.name)),
      );
      for (const next of rules.wildcards(source))
        names.push(await namesBehind(project, source, next.target, seen));
    }
  }
  return names.flat();
}

/**
 * False only if every file of the module, and of those whose names it passes on, was read and lacks the name.
 * `users` are the file that asks, and those whose wildcards have led here.
 */
async function mayGive(
  files: SearchedFiles,
  users: Source[],
  address: string,
  seen: Set<string>,
): Promise<boolean> {
  if (seen.has(address)) return false;
  seen.add(address);
  const { project } = files;
  const at = address.lastIndexOf("/");
  const [module, name] = [address.slice(0, at), address.slice(at + 1)];
  const { language } = users[0]!;
  const rules = language.uses!.exports!;
  const sources = await project.sourcesOf(module, language);
  if (sources.length === 0 || (rules.hasSubmodules && project.hasModule(address, rules))) return true;
  for (const stored of sources) {
    const source = stored && (files.fileAt(stored.path) ?? stored);
    if (!source || rules.mayAlsoGive(source, name) || mayHide(source, name)) return true;
    const listed = exportsByName(source).get(name) ?? [];
    if (listed.some((one) => users.every((user) => isVisibleIn(moduleOf(user), one)))) return true;
    for (const { target } of name === rules.unnamed ? [] : rules.wildcards(source))
      for (const next of project.locate(source, target))
        if (await mayGive(files, [...users, source], `${next}/${name}`, seen)) return true;
  }
  return false;
}

/** A syntax error can hide an export that is still there. */
const mayHide = (source: Source, name: string): boolean =>
  source.root.hasError && (source.text.includes(name) || source.text.includes("<<<<<<<"));

function toBreakingChanges(old: Version, { name, node }: Export): BreakingChange[] {
  const { source: home, other } = old;
  const { language } = home;
  const { path } = other!.source;
  const address = `${moduleOf(home)}/${name}`;
  const isLacking = async (files: SearchedFiles, user: Source, targets: string[]): Promise<boolean> => {
    for (const target of targets) if (await mayGive(files, [user], target, new Set())) return false;
    return true;
  };
  const common = { language, paths: [path], reachesFar: true, at: old.place(home.lineOf(node.start)) };

  if (name === language.uses!.exports!.unnamed)
    return byModuleName(moduleOf(home), {
      ...common,
      kind: "file",
      label: path,
      describe: () => say`removes its ${code(name)} export`,
      async brokenUsesIn(files) {
        const uses = importsAt(files, files.project, moduleOf(home)).filter(
          ({ imported }) => imported.target === `${imported.module}/${name}`,
        );
        return uses.length > 0 && (await isLacking(files, home, [address])) ? uses : [];
      },
    });

  async function brokenUsesIn(files: SearchedFiles): Promise<Use[]> {
    const broken: Use[] = [];
    for (const use of files.occurrences({ word: name, language })) {
      const { source, node } = use;
      const rules = source.language.uses;
      if (source.path === path || !rules?.exports || rules.isGuarded(node) || rules.isLabel(node)) continue;
      // `a` in `use crate::{a::b}` is only a step of a path.
      const isStep = importsOf(source).some(
        (one) => one.path === node && files.project.locate(source, one.module).includes(address),
      );
      if (!isStep && !files.targetsOf(use).includes(address)) continue;
      const written = targetsOf(source, node).flatMap((target) => files.project.locate(source, target));
      // A name that only a wildcard brings in may as well come from a macro, or be a built-in one.
      if (!isStep && written.includes(`:${name}`)) continue;
      if (await isLacking(files, source, isStep ? [address] : written)) broken.push(use);
    }
    return broken;
  }
  const isKept = exportsByName(other!.source).has(name);
  return [
    {
      ...common,
      kind: "declaration",
      word: name,
      label: name,
      isGone: true,
      isLastResort: true,
      describe: () =>
        isKept ? say`makes it private in ${code(path)}` : say`no longer exports it from ${code(path)}`,
      brokenUsesIn,
    },
  ];
}
