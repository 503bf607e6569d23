import { posix } from "node:path";
import { code, type Phrase, say } from "../../../phrase.js";
import { importAt } from "../../../syntax/names/bindings.js";
import {
  argumentsOf,
  declarationByName,
  isConstructor,
  targetsOf,
} from "../../../syntax/names/references.js";
import { labelOf, lineOfName } from "../../../syntax/outline.js";
import type { Sides } from "../../../syntax/tokens/segments.js";
import { filesOf } from "../../change/search.js";
import { parseChange, type ParsedChange, type Version } from "../../change/versions.js";
import type { Comparison } from "../../comparison.js";
import { pairDeclarations } from "../../matching/index.js";
import { findMentions, listPlaces, type Mention, type Question } from "../mentions.js";
import { mayBeOldPath, stemOf } from "../old-paths.js";
import { argumentsFor, findParameterChanges, type ParameterChange } from "./arguments.js";
import type { Edit } from "./edits.js";
import { MovedModules } from "./paths.js";
import { mayMention } from "./renames.js";
import { hasRivals } from "./same-thing.js";

/** The changed parameters and moved files that nothing in the head has failed to follow. */
export async function findFinished(
  comparison: Comparison,
  edits: Edit[],
): Promise<{ parameters: ParameterChange[]; modules: MovedModules }> {
  const change = await parseChange(comparison);
  const changed = findParameterChanges(await pairDeclarations(comparison)).filter(
    ({ current }) => current.nameNode && (isConstructor(current) || !hasRivals(current)),
  );
  const parameters = withFollowers(changed, edits);
  const moved = change.edited.filter(isPlainMove);
  const questions = new Map<ParameterChange | Sides<Version>, Question>();
  for (const one of parameters) questions.set(one, { word: one.current.shortName });
  const modules = new MovedModules(moved);
  if (edits.some((edit) => modules.pathsIn(edit).length > 0))
    for (const one of moved) questions.set(one, { word: stemOf(one.old.source) });
  const mentionsOf = await findMentions(comparison, [...questions.values()]);
  const paths = questions.size > 0 ? [...(await filesOf(comparison, comparison.head.oid)).keys()] : [];

  const isFinished = (one: ParameterChange): boolean => {
    const left = mentionsOf(questions.get(one)!)?.filter((mention) => isLeftBehind(mention, one, change));
    if (left?.length)
      note(
        change.versions.get(one.current.source),
        lineOfName(one.current),
        say`${code(labelOf(one.current))} is still named at ${listPlaces(left)}, with no edit, so each call is to be read.`,
      );
    return left?.length === 0;
  };
  const isFollowed = (sides: Sides<Version>): boolean => {
    const [old, current] = [sides.old.source, sides.new.source];
    const mentions = questions.has(sides) ? mentionsOf(questions.get(sides)!) : undefined;
    const left = mentions?.filter((mention) => mayBeOldPath(mention, old, current, paths));
    const own = left?.length ? new MovedModules([sides]) : undefined;
    const first = own && edits.find((edit) => own.pathsIn(edit).length > 0);
    if (first)
      note(
        first.versions.new,
        first.new[0]!.line,
        say`${code(old.path)} has moved, and its old path is still written at ${listPlaces(left!)}, so each import is to be read.`,
      );
    return left?.length === 0;
  };
  return { parameters: parameters.filter(isFinished), modules: new MovedModules(moved.filter(isFollowed)) };
}

const note = (version: Version | undefined, line: number, text: Phrase): void =>
  version?.note(version.place(line), { kind: "repeated", weight: "echo", text });

/** The first edit is read anyway, so with fewer than two there is no need to search. */
function withFollowers(changes: ParameterChange[], edits: Edit[]): ParameterChange[] {
  if (changes.length === 0) return [];
  const counts = new Map<ParameterChange, number>();
  for (const edit of edits)
    for (const side of ["old", "new"] as const)
      for (const { cause } of argumentsFor(changes, edit.versions[side], edit[side]))
        counts.set(cause.change, (counts.get(cause.change) ?? 0) + 1);
  return changes.filter((one) => (counts.get(one) ?? 0) > 1);
}

function isPlainMove({ old: { source: old }, new: { source: current } }: Sides<Version>): boolean {
  const { names } = old.language;
  // Where a module is a folder, moving one of its files does not move it.
  if (old.path === current.path || !names || names.sharesModule) return false;
  const staysInFolder = posix.dirname(old.path) === posix.dirname(current.path);
  return staysInFolder || !names.conventions.readsFolder?.test(current.text);
}

/** It may be a call that was not edited, or pass the function to something that calls it the old way. */
function isLeftBehind(
  mention: Mention,
  change: ParameterChange,
  { current: versions }: ParsedChange,
): boolean {
  const { current, parameters, index } = change;
  const declared = { source: current.source, node: current.nameNode! };
  const { source, node, line } = mention;
  if (!mayMention(mention, declared)) return false;
  if (!mention.isName || !source || !node || source.language.family !== current.source.language.family)
    return true;
  if (importAt(source, node) || mention.imported || /export|import/.test(node.parent!.type)) return false;
  const version = versions.get(source.path);
  const list = argumentsOf(source, node);
  if (version?.firstChanged(line, source.lastLineOf(list ?? node)) !== undefined) return false;
  const declaration = declarationByName(source).get(node);
  if (declaration)
    return declaration !== current && declaration.owner === current.owner && !isConstructor(current);
  if (!list) return !isConstructor(current);
  const targets = targetsOf(source, node);
  const isOther =
    targets.length > 0 &&
    !targets.some(
      (target) => target.startsWith(":") || targetsOf(declared.source, declared.node).includes(target),
    );
  const firstArgument = current.source.language.names!.self?.parameters.has(parameters[0]!.name) ? 1 : 0;
  const leavesItOut = parameters[index]!.optional && list.parts.length + firstArgument <= index;
  return !isOther && !leavesItOut;
}
