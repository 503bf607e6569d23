import { posix } from "node:path";
import { languageOf } from "../../../syntax/languages/index.js";
import { importsNamed } from "../../../syntax/names/bindings.js";
import { type Shape, shapesOf, type TypeName } from "../../../syntax/requirements.js";
import type { Source } from "../../../syntax/source.js";
import { readerOf } from "../../change/reader.js";
import { readLikelyFiles } from "../../change/search.js";
import type { Comparison } from "../../comparison.js";
import { keyOf } from "./changed-shapes.js";

export interface Placed {
  source: Source;
  shape: Shape;
}

/** Of parents, and their parents. A further one counts as unseen. */
const MOST_GENERATIONS = 6;

const stepsOf = (path: string): string[] => path.replaceAll("-", "_").split(/[/.:@]+/);

/** An import may give a type another name. */
export function declaredName(from: Source, { path }: TypeName): string {
  const original = path.length === 1 && importsNamed(from, path[0]!)[0]?.target.split("/").at(-1);
  return original && original !== "default" ? original : path.at(-1)!;
}

/** How well a declaration fits the name that a file writes. With 0 it is something else. */
function fit(from: Source, { path }: TypeName, { source, shape }: Placed): number {
  const imported = importsNamed(from, path[0]!)[0];
  const written = imported ? [...stepsOf(imported.target), ...path.slice(1)] : path;
  const isNear = posix.dirname(from.path) === posix.dirname(source.path);
  if (written.length === 1 && source.path === from.path) return Infinity;
  // Where each name is imported, one that is not is the platform's, as `Request` is.
  const seesOthers =
    !from.language.names || from.language.names.sharesModule === true || importsNamed(from, "*").length > 0;
  if (written.length === 1) return !seesOthers ? 0 : isNear ? 2 : 1;
  if (from.language.requirements!.foreign?.has(written.find(Boolean)!)) return 0;
  // A default import has the name that its importer chose.
  if (written.at(-1) !== shape.name && written.at(-1) !== "default") return 0;
  const [module, steps] = [written.slice(0, -1), stepsOf(source.path).slice(0, -1)];
  // A component is imported with its extension.
  if (module.length > 1 && source.path.endsWith(`${module.at(-2)}.${module.at(-1)}`)) module.pop();
  const last = module.at(-1)!;
  if (/^(crate|super|self)$/.test(last)) return 1;
  const at = steps.lastIndexOf(last);
  const isInside = shape.node.around((node) => node.get("name")?.text === last);
  if (at < 0) return isInside ? 3 : 0;
  let shared = 1;
  while (shared < module.length && steps[at - shared] === module.at(-1 - shared)) shared++;
  return shared + (at >= steps.length - 2 ? 1 : 0);
}

/** The declarations, in one tree, of the types that were asked for and of their ancestors. */
export class KnownTypes {
  private readonly byKey = new Map<string, Placed[]>();
  private readonly asked = new Set<string>();
  private readonly declared = new Set<string>();
  /** Names that a file declares which could not be read. */
  private readonly doubtful = new Set<string>();

  constructor(
    private readonly comparison: Comparison,
    private readonly tree: string,
    private readonly conflicted: Set<string>,
  ) {}

  /** The types of `fields` are learnt too. */
  async learn(types: string[], fields: Set<string>, generation = 0): Promise<void> {
    const names = new Set(types.filter((name) => name !== "?" && !this.asked.has(name)));
    if (names.size === 0 || generation > MOST_GENERATIONS) return;
    for (const name of names) this.asked.add(name);
    const { texts } = await readLikelyFiles(this.comparison, {
      tree: this.tree,
      words: [...names],
      within: (path) => languageOf(path)?.requirements !== undefined,
    });
    const files = [];
    for await (const { path, oid, text } of texts) {
      const declared = [...text.matchAll(languageOf(path)!.requirements!.declares)].flatMap(([, name]) =>
        names.has(name!) ? name! : [],
      );
      for (const name of declared) this.declared.add(name);
      if (declared.length > 0) files.push({ blob: { path, oid, lines: [] }, declared });
    }
    const sources = await Promise.all(readerOf(this.comparison).load(files.map(({ blob }) => blob)));
    const parents: string[] = [];
    for (const [at, source] of sources.entries()) {
      if (!source || this.conflicted.has(source.path)) {
        for (const name of files[at]!.declared) this.doubtful.add(name);
        continue;
      }
      for (const shape of shapesOf(source).filter(({ name }) => names.has(name))) {
        this.byKey.set(keyOf(shape), [...(this.byKey.get(keyOf(shape)) ?? []), { source, shape }]);
        const held = shape.members.flatMap(({ name, type }) => (fields.has(name) && type) || []);
        parents.push(...[...(shape.parents ?? []), ...held].map((type) => declaredName(source, type)));
      }
    }
    await this.learn(parents, fields, generation + 1);
  }

  /** Nothing in the tree declares it. A default import may stand for any name. */
  isLibrarys(from: Source, type: TypeName): boolean {
    const name = declaredName(from, type);
    return (
      this.asked.has(name) &&
      !this.declared.has(name) &&
      !importsNamed(from, name)[0]?.target.endsWith("/default")
    );
  }

  /** The one type that a file means by a name, in all its parts. Empty if that is not clear. */
  find(from: Source, type: TypeName): Placed[] {
    const [name, rules] = [declaredName(from, type), from.language.requirements!];
    const all = (this.byKey.get(keyOf({ name, slot: type.slot })) ?? []).filter(({ source }) =>
      [rules, rules.alsoSees ?? rules].includes(source.language.requirements!),
    );
    const fits = all.map((one) => fit(from, type, one));
    const best = Math.max(1, ...fits);
    const [first, ...rivals] = all.filter((_, at) => fits[at] === best);
    if (!first || this.doubtful.has(name)) return [];
    const isBeside = ({ source }: Placed): boolean =>
      posix.dirname(source.path) === posix.dirname(first.source.path);
    const hasParts = all.some((one) => one.shape.isPart && isBeside(one));
    const found = hasParts ? all.filter(isBeside) : [first];
    const isClear =
      rivals.every((one) => found.includes(one)) && found.filter(({ shape }) => !shape.isPart).length <= 1;
    // A file that declares the name itself, as something that is no shape, means that.
    const isShadowed =
      type.path.length === 1 &&
      !found.some(({ source }) => source.path === from.path) &&
      !hasParts &&
      !importsNamed(from, type.path[0]!)[0] &&
      [...from.text.matchAll(rules.declares)].some((match) => match[1] === name);
    return isClear && !isShadowed ? found : [];
  }
}
