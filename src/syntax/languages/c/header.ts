import type { Declared, Language } from "../../language.js";
import type { Node, Tree } from "../../node.js";
import { firstIndex } from "../../../first-index.js";
import { c } from "./index.js";

const NOT_CODE =
  /\b(?:u8|[uUL])?R"([^\s()\\]{0,16})\([^]*?(?:\)\1"|$)|\/\*[^]*?(?:\*\/|$)|(?:\/\/|#)(?:\\\r?\n|\/\*[^]*?(?:\*\/|$)|[^\n])*|extern\s*"C"\s*\{|"(?:\\[^]|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;
const CPP_SYNTAX =
  /::|\btemplate\s*<|\b(?:class|namespace|using|virtual|friend|constexpr)\s+\w|\bnamespace\s*\{|\b(?:public|protected|private)\s*:\s*[^\d\s]|\boperator\s*[-+*/<>=!([]|\w<[\w\s,*<>]{1,80}>\s*[&*\w(]|\)\s*(?:const|noexcept|override)\s*[;{]/;
const HAS_METHOD = /^\s*(?:typedef\s+)?(?:struct|union)\b[^(={]*\{[^]*\)\s*\{/;

/** A top-level declaration that is C++. The C grammar's names in it are right only up to `soundUpTo`. */
interface Stretch {
  start: number;
  end: number;
  soundUpTo: number;
}

const known = new WeakMap<Tree, Stretch[]>();

/** Found in the text, as the C grammar reads some C++ without an error, and ends other C++ too early. */
function cppIn(tree: Tree): Stretch[] {
  if (known.has(tree)) return known.get(tree)!;
  const code = tree.text.replace(NOT_CODE, (text, rawMark?: string) =>
    (rawMark === undefined ? "" : "::").padEnd(text.length),
  );
  const stretches: Stretch[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: char, index } of code.matchAll(/[{};]|$/g)) {
    depth = char === "" ? 0 : Math.max(depth + Number(char === "{") - Number(char === "}"), 0);
    if (depth > 0) continue;
    const item = code.slice(start, index + 1);
    const body = item.search(/\{|$/);
    const sign = CPP_SYNTAX.exec(item)?.index ?? (HAS_METHOD.test(item) ? body : undefined);
    if (sign !== undefined)
      stretches.push({
        start: start + item.search(/\S/),
        end: index + 1,
        soundUpTo: start + (sign < body ? sign - 1 : body),
      });
    start = index + 1;
  }
  known.set(tree, stretches);
  return stretches;
}

function isMisread({ tree, start, end }: Node): boolean {
  const stretches = cppIn(tree);
  const stretch = stretches[firstIndex(stretches, (one) => one.end > start)];
  return stretch !== undefined && stretch.start <= start && end > stretch.soundUpTo;
}

const unlessMisread =
  (declares: (node: Node) => Declared | undefined) =>
  (node: Node): Declared | undefined => {
    const declared = declares(node);
    return typeof declared?.name === "object" && isMisread(declared.name) ? undefined : declared;
  };

/** A `.h` file may be C++. Nothing is proved from its first C++ on, and only what is also C is named. */
export const cHeader: Language = {
  ...c,
  extensions: ["h"],
  syntaxErrors(root) {
    const from = cppIn(root.tree)[0]?.start;
    if (from === undefined) return c.syntaxErrors!(root);
    const later = root.tree.find(() => true).flatMap(({ end }) => (end > from ? end - 1 : []));
    return [...c.syntaxErrors!(root), ...later].sort((one, other) => one - other);
  },
  declarations: Object.fromEntries(
    Object.entries(c.declarations).map(([type, declares]) => [type, unlessMisread(declares)]),
  ),
};
