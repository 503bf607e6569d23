import { bindingOf, isName, type Use } from "../../syntax/names/bindings.js";
import {
  addressOf,
  declarationByName,
  isConstructor,
  ownTypeAt,
  receiverOf,
} from "../../syntax/names/references.js";
import { type Declaration, isCallable, isValue } from "../../syntax/outline.js";
import type { SearchedFiles } from "./searched-files.js";

/** A variable may be given its own value, and a long chain of calls is no longer nearby. */
const MOST_STEPS = 16;

/** The addresses of a name, with those that the written type of its receiver gives a member. */
export function typedTargetsOf(files: SearchedFiles, use: Use, steps = 0): string[] {
  const { source, node } = use;
  const receiver = receiverOf(source, node);
  const types = receiver ? typesOf(files, { source, node: receiver }, steps + 1) : [];
  return [...files.targetsOf(use), ...types.map((type) => `${type}/${node.text}`)];
}

const hasType = (one: Declaration): boolean => isValue(one) || (isCallable(one) && !isConstructor(one));

/** The addresses that the type of an expression may have. It is followed only through the files that were read. */
function typesOf(files: SearchedFiles, use: Use, steps: number): string[] {
  const { source, node } = use;
  const { names, uses } = source.language;
  if (steps > MOST_STEPS || !names || !uses?.typedBy) return [];
  if (names.isSelf?.(node)) return ownTypeAt(source, node);
  const member = names.accesses[node.type]?.[1];
  const next = uses.typedBy(node) ?? (member ? node.get(member) : undefined);
  if (next) return typesOf(files, { source, node: next }, steps + 1);
  if (!isName(node)) return [];

  const own = declarationByName(source).get(node);
  if (own) return hasType(own) ? [] : [addressOf(own) ?? []].flat();
  const binding = bindingOf(use);
  if (binding && !binding.imported && !declarationByName(source).has(binding.node))
    return binding.node === node ? [] : typesOf(files, { source, node: binding.node }, steps + 1);
  const addresses = [...new Set(typedTargetsOf(files, use, steps))];
  const [first, other] = addresses
    .flatMap((address) => files.declarationsAt(address, source.language))
    .filter(hasType);
  if (!first) return addresses;
  // Overloads may give different types.
  return other ? [] : typesOf(files, { source: first.source, node: first.nameNode! }, steps + 1);
}
