import { importsOf, moduleOf, nodesNamed, perName, resolve } from "../../names/bindings.js";
import { inModule } from "../../names/references.js";
import { type Declaration, declarationAt, isLocal } from "../../outline.js";
import { FUNCTIONS, isAtTop } from "./declarations.js";
import type { Node } from "../../node.js";
import { perSource, type Source } from "../../source.js";

const EXPORTS = /^(module\.)?exports$/;

const requiredModules = perSource(
  (source) => new Map(importsOf(source).map(({ path, module }) => [path.parent!.parent, module])),
);

/**
 * What has the members of a receiver: an address, or another expression that has the same members. Nothing if
 * the receiver is known only by its own name, or not at all.
 */
export function standInFor(source: Source, receiver: Node): string | Node | undefined {
  switch (receiver.type) {
    case "this":
      return addressOfThis(source, receiver);
    case "parenthesized_expression":
    case "non_null_expression":
      return receiver.parts[0];
    case "new_expression":
      return receiver.get("constructor");
    case "call_expression":
      return receiver.get("function")!.text === "require" ? requiredModules(source).get(receiver) : undefined;
    case "member_expression": {
      const [object, property] = [receiver.get("object")!, receiver.get("property")!];
      if (property.text === "prototype") return object;
      if (EXPORTS.test(receiver.text)) return resolve(source, object) ? undefined : moduleOf(source);
      return object.type === "this" ? valueOfField(source, object, property.text) : undefined;
    }
    case "identifier":
      return valueOfVariable(source, receiver);
    default:
      return undefined;
  }
}

/** The function or the field that gives `this` its meaning. */
const holderOfThis = (node: Node): Node | undefined =>
  node.around(
    ({ type }) => (FUNCTIONS.has(type) && type !== "arrow_function") || type.endsWith("field_definition"),
  );

function addressOfThis(source: Source, node: Node): string | undefined {
  const holder = holderOfThis(node);
  if (!holder) return undefined;
  const made = classMadeBy(source, holder);
  if (made) return inModule(source, made);

  const member = holder.type.endsWith("_definition") ? holder : holder.parent!;
  let declaration: Declaration | undefined = declarationAt(source, node.start);
  while (declaration && declaration.node !== member) declaration = declaration.parent;
  if (!declaration || isLocal(declaration)) return undefined;
  if (declaration.owner) return inModule(source, declaration.owner);
  const object =
    member.type === "assignment_expression"
      ? member.get("left")!.get("object")
      : member.parent!.parent!.get("left");
  return EXPORTS.test(object?.text ?? "") ? moduleOf(source) : undefined;
}

/** The function's name, if it is a constructor: the file gives it a prototype. */
function classMadeBy(source: Source, constructor: Node): string | undefined {
  if (!constructor.type.startsWith("function_") || !isAtTop(constructor)) return undefined;
  const target = constructor.parent!.get(constructor.field === "right" ? "left" : "name");
  const name = [target?.text.replace(/^(module\.)?exports\./, ""), constructor.get("name")?.text].find(
    (text) => /^[A-Z][\w$]*$/.test(text ?? ""),
  );
  return name && hasPrototype(source, name) ? name : undefined;
}

const hasPrototype = perName((source, name) =>
  nodesNamed(source, name).some(({ end }) => source.text.startsWith(".prototype", end)),
);

const knownValues = perSource(() => new Map<string, Node | undefined>());

/** A name is often a receiver many times, and each answer takes a look at all of its places. */
function once(source: Source, key: string, find: () => Node | undefined): Node | undefined {
  const known = knownValues(source);
  if (!known.has(key)) known.set(key, find());
  return known.get(key);
}

function valueOfVariable(source: Source, variable: Node): string | Node | undefined {
  const binding = resolve(source, variable);
  if (!binding) return variable.text === "exports" ? moduleOf(source) : undefined;
  if (binding.imported) return undefined;
  const written = source.language.names!.typeOf!(binding.node);
  if (written || binding.node.role !== "variable_declarator.name") return written;
  const first = binding.node.parent!.get("value")?.type ?? "null";
  if (!/^(this|new_expression|null|undefined)$/.test(first)) return undefined;
  return once(source, `${binding.node.index}`, () =>
    theOneKindOf(
      nodesNamed(source, variable.text, binding.scope).filter(
        (node) => isSet(node) && resolve(source, node) === binding,
      ),
    ),
  );
}

function valueOfField(source: Source, self: Node, name: string): Node | undefined {
  const owner = addressOfThis(source, self);
  const body = holderOfThis(self)?.parent;
  return owner ? once(source, `${owner}/${name}`, () => findField(source, owner, body!, name)) : undefined;
}

/** `constructor(private store: Store)` */
const isParameterProperty = (node: Node): boolean =>
  node.type.endsWith("_parameter") &&
  (node.child("accessibility_modifier") ?? node.child("readonly")) !== undefined;

function findField(source: Source, owner: string, body: Node, name: string): Node | undefined {
  const places = nodesNamed(source, name);
  const declared = places.find(
    ({ parent }) =>
      (parent!.type.endsWith("field_definition") && parent!.parent === body) ||
      (isParameterProperty(parent!) && parent!.parent!.parent!.parent === body),
  );
  const written = declared && source.language.names!.typeOf!(declared);
  if (written) return written;
  const assigned = places.flatMap((node) =>
    node.field === "property" && isSet(node.parent!) ? node.parent! : [],
  );
  const isOwn = (place: Node): boolean =>
    place.get("object")!.type === "this" && addressOfThis(source, place.get("object")!) === owner;
  return assigned.every(isOwn) ? theOneKindOf([...(declared ? [declared] : []), ...assigned]) : undefined;
}

const isSet = ({ role, type, parent }: Node): boolean =>
  /^(variable_declarator\.name|((augmented_)?assignment_expression|for_in_statement)\.left)$/.test(role) ||
  type.endsWith("_pattern") ||
  /^(array_pattern|pair_pattern|rest_pattern)$/.test(parent!.type);

/** The value that these places are given, if it is always `this`, or always a new one of one class. */
function theOneKindOf(places: Node[]): Node | undefined {
  const values = places
    .flatMap(({ parent }) =>
      /declarator|definition/.test(parent!.type)
        ? (parent!.get("value") ?? [])
        : parent!.type === "assignment_expression"
          ? parent!.get("right")!
          : parent!,
    )
    .filter(({ type }) => type !== "null" && type !== "undefined");
  const kinds = new Set(
    values.map((value) => (value.type === "this" ? holderOfThis(value) : value.get("constructor")?.text)),
  );
  return kinds.size === 1 && !kinds.has(undefined) ? values[0] : undefined;
}
