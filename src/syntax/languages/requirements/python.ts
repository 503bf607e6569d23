import type { Node } from "../../node.js";
import type { Member, RequirementRules } from "../../requirements.js";
import { callOf, member, partsOf, typeName } from "./common.js";

/** Parents that give a class no members of interest. */
const MARKERS = /^(ABC|Protocol|Generic|object|BaseModel|NamedTuple|TypedDict)$/;
/** A class with one of these takes other arguments than its fields. */
const OWN_CONSTRUCTOR = /\bdef __(init|new)__\b|\b(root|model)_validator\b|alias|\b(init|total)\s*=\s*False/;

const decoratorsOf = ({ parent }: Node): string =>
  partsOf(parent, "decorator")
    .map(({ text }) => text)
    .join("\n");

function isRequiredField(field: Node): boolean {
  const [type, value] = [field.get("type")!.text, field.get("right")];
  if (/\b(NotRequired|default|default_factory)\b/.test(type)) return false;
  if (!value) return true;
  return (
    /^(\w+\.)?[fF]ield$/.test(value.get("function")?.text ?? "") &&
    partsOf(value.get("arguments")).every(
      (one) => one.type === "ellipsis" || /^(?!default|factory)\w+\s*=/.test(one.text),
    )
  );
}

export const pythonRequirements: RequirementRules = {
  declares: /\bclass\s+(\w+)/g,
  shapes: {
    class_definition(node) {
      const bases = partsOf(node.get("superclasses"))
        .filter(({ type }) => type !== "keyword_argument")
        .map((one) => typeName(one, { maySupply: true }));
      const has = (name: RegExp): boolean => bases.some(({ path }) => name.test(path.at(-1)!));
      const isRecord =
        /^@(\w+\.)*(dataclass|define|frozen)\b/m.test(decoratorsOf(node)) || has(/^(NamedTuple|TypedDict)$/);
      const [isModel, isProtocol] = [has(/^BaseModel$/), has(/^Protocol$/)];
      const hasOwnConstructor = OWN_CONSTRUCTOR.test(decoratorsOf(node) + node.text);
      const statements = partsOf(node.get("body")).map(
        (one) => one.get("definition") ?? one.child("assignment") ?? one,
      );
      const members: Member[] = statements.flatMap((one) =>
        member("member", one.get("name") ?? one.get("left"), {
          // Without a parent, nothing enforces the decorator.
          isRequired:
            (Boolean(node.get("superclasses")) && /@(abc\.)?abstract/.test(decoratorsOf(one))) ||
            (isProtocol && one.get("body")?.parts.at(-1)?.text === "..."),
        }),
      );
      const fields = statements.filter(
        (one) =>
          one.type === "assignment" &&
          one.get("type") &&
          !/\b(ClassVar|KW_ONLY)\b/.test(one.get("type")!.text),
      );
      // Pydantic 1 lets a field that may be None be left out.
      const isOptional = (one: Node): boolean =>
        !isRecord && (one.text.startsWith("_") || /\b(Optional|None|Any)\b/.test(one.get("type")!.text));
      return {
        name: node.get("name")!.text,
        node,
        parents: bases.filter(({ path }) => !MARKERS.test(path.at(-1)!)),
        members: [
          ...members,
          ...fields.flatMap((one, position) =>
            member("argument", one.get("left"), {
              position,
              isInherited: true,
              isRequired: isRequiredField(one) && !isOptional(one),
            }),
          ),
        ],
        isConcrete:
          !has(/^(ABC|Protocol)$/) &&
          !members.some(({ isRequired }) => isRequired) &&
          !/Base|Abstract|Mixin/.test(node.get("name")!.text),
        isModel: isModel && !hasOwnConstructor,
        needsModel: !isRecord,
        acceptsMore: isModel || hasOwnConstructor,
        hasOwnConstructor,
      };
    },
  },
  providers: {
    call(node) {
      const [type, given] = [typeName(node.get("function")), partsOf(node.get("arguments"))];
      if (!/^_?[A-Z]/.test(type.path.at(-1)!)) return undefined;
      const call = callOf(node, type, given, (one) =>
        one.type === "keyword_argument" ? one.get("name") : undefined,
      );
      return { ...call, isOpen: given.some(({ type }) => type.endsWith("_splat")) };
    },
  },
  isExcused: (node) =>
    node.around((one) => one.type === "with_statement" && /raises/i.test(one.parts[0]!.text)) !== undefined,
};
