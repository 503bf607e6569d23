import { exactNames } from "../../../syntax/language.js";
import { type Binding, bindingOf, nodesNamed, resolve, type Use } from "../../../syntax/names/bindings.js";
import { isDecorated, mayInherit } from "../../../syntax/names/conventions.js";
import { isConstructor } from "../../../syntax/names/references.js";
import { type Declaration, declarationAt, isCallable } from "../../../syntax/outline.js";
import type { Sides } from "../../../syntax/tokens/segments.js";
import { type Mention, mentionsIn, type Question } from "../mentions.js";

/** A macro is written in capitals, or looks like a call. */
const MACRO_NAMES = /\b[A-Z][A-Z\d_]{2,}\b|\b(?!(?:if|for|while|switch|sizeof|return)\b)\w+(?=\()/g;

/** The function of which the name is a parameter. */
function functionOf({ source, node }: Use): Declaration | undefined {
  const around = declarationAt(source, node.start);
  return around?.parameters?.holds(node) ? around : undefined;
}

/** Where code outside its scope can name a local: a call that passes it by keyword, or a macro that the scope uses. */
export function questionAboutLocal(old: Use): Question | undefined {
  const names = old.source.language.names!;
  const [word, owner] = [old.node.text, functionOf(old)];
  if (names.keywordArgument && owner)
    return { word, beside: [(isConstructor(owner) ? owner.parent! : owner).shortName] };
  const macros = names.macroBody ? bindingOf(old)?.scope.text.match(MACRO_NAMES) : undefined;
  return macros ? { word, beside: macros, inMacro: true } : undefined;
}

/** Whether an answer to that question may mean the local. */
export function mayMeanLocal(
  { source, node, isName, before, after }: Mention,
  { word, beside }: Question,
): boolean {
  const names = source && exactNames(source.language);
  if (!names || !node) return /^\s*=/.test(after);
  if (names.macroBody) return isOuterInMacro(node, names.macroBody, word, beside);
  if (!isName) return /["']$/.test(before) && /^["']\s*[:\]]/.test(after) && source.text.includes("**");
  const call =
    node.field === "name" && names.keywordArgument?.(node.parent!) ? node.parent!.parent?.parent : undefined;
  return call !== undefined && [...beside!, "super", "cls", "dict"].some((name) => call.text.includes(name));
}

function isOuterInMacro(node: Use["node"], macroBody: string, name: string, macros?: string[]): boolean {
  if (node.type !== macroBody) return false;
  const macro = node.parent!;
  return (
    (macros?.includes(macro.get("name")?.text ?? "") ?? true) &&
    !macro.get("parameters")?.parts.some(({ text }) => text === name)
  );
}

/** A format call, a query or a macro of its file may name it. */
function isNamedInText({ source }: Use, name: string, { scope }: Binding): boolean {
  const { macroBody, placeholders } = source.language.names!;
  const isFilledIn = ({ isName, before, after }: Mention): boolean =>
    !isName && (before.endsWith("@") || (placeholders?.test(`${before.at(-1)} ${after[0]}`) ?? false));
  return (
    mentionsIn(source, name, scope).some(isFilledIn) ||
    (macroBody !== undefined &&
      source.offsetsOf(name).some((at) => isOuterInMacro(source.tree.nodeAt(at), macroBody, name)))
  );
}

/** A framework fills a parameter by its name: a fixture, a part of a route. */
function isFilledByName(use: Use): boolean {
  const owner = functionOf(use);
  if (!owner) return false;
  // The parameter of a record is also a field, as is `private size` in a constructor.
  if (!isCallable(owner) || /^(private|protected|public|readonly) /.test(use.node.parent!.text)) return true;
  const byKeyword = use.source.language.names!.keywordArgument !== undefined;
  const isOverride = /^\s*@Override\b[^@]*$/.test(
    use.source.text.slice(owner.node.start, owner.parameters!.end),
  );
  return (isDecorated(owner) && !isOverride) || (byKeyword && (owner.kind === "test" || mayInherit(owner)));
}

/** Within its scope, the new name was free and the old one has no use left. */
export function isCleanLocalRename(sides: Sides<Use>): boolean {
  const bindings = { old: bindingOf(sides.old), new: bindingOf(sides.new) };
  if (!bindings.old || !bindings.new || isFilledByName(sides.new)) return false;
  if (sides.new.source.language.names!.conventions?.readsLocals?.test(bindings.new.scope.text)) return false;
  const isUsed = (side: "old" | "new", name: string): boolean => {
    const { source } = sides[side];
    const { scope } = bindings[side]!;
    const isInner = (other: Binding | undefined): boolean =>
      side === "new" && other !== undefined && other.scope !== scope && scope.holds(other.scope);
    if (isNamedInText(sides[side], name, bindings[side]!)) return true;
    return nodesNamed(source, name, scope).some(
      (node) => source.language.names!.isVariable(node) && !isInner(resolve(source, node)),
    );
  };
  return !isUsed("old", sides.new.node.text) && !isUsed("new", sides.old.node.text);
}
