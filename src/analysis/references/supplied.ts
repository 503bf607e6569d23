import { bindingsNamed, importsOf, nodesNamed } from "../../syntax/names/bindings.js";
import { type Declaration, isCallable } from "../../syntax/outline.js";
import { argumentsOf, declarationByName, receiverOf } from "../../syntax/names/references.js";
import { anyOf, type Source } from "../../syntax/source.js";
import type { Break } from "./breaks.js";
import { derivesFrom, isSelfContained } from "./prototypes.js";
import type { Snapshot, Use } from "./snapshot.js";

// Ways in which a name may still be there although its declaration is gone.

export function hasSupertypes(declaration: Declaration): boolean {
  const { parent, source, owner } = declaration;
  if (
    source.language.family === "javascript" &&
    owner &&
    !/^(class|interface|module)$/.test(parent?.kind ?? "")
  )
    return !isSelfContained(declaration);
  // An embedded field or a trait can supply a method from any file.
  if (/^(go|rust)$/.test(source.language.family) || !parent) return true;
  return /\b(extends|implements)\b|^class\s+\w+\((?!(object)?\))/.test(
    source.text.slice(parent.node.start, parent.body?.start),
  );
}

/** The forms of the names that a C library has, and that projects define where it lacks them. */
const C_LIBRARY =
  /^((str|mem|wcs|is|to|pthread_|posix_)[a-z]+|v?(sn|as|d)printf|(get|set|unset|put)(env|line|delim|opt\w*|pagesize)|mk[sd]temps?|p(read|write)|(read|write)v|realloc(array)?|\w+time_r|timegm|qsort_[rs]|basename|dirname|realpath|bool|true|false|MIN|MAX|\w+_t)$/;

const EVERY_OBJECT =
  /^(__\w+__|toString|toJSON|valueOf|equals|hashCode|clone|finalize|to_string|default|from|into|name|length)$/;

/** It was an override, or may have been one, of something in a library. */
export function mayBeInherited({ declaration, successor, isMember, word, isGone }: Break): boolean {
  if (!isMember || !isGone) return false;
  const { parent, source } = declaration;
  if (EVERY_OBJECT.test(word) || parent?.node.get("trait")) return true;
  if (successor && successor.shortName !== word) return false;
  // Java and TypeScript let no private member override another.
  if (/\bprivate\s/.test(source.text.slice(declaration.node.start, declaration.nameNode?.start)))
    return false;
  if (source.language.family === "go") return !isCallable(declaration) || successor !== undefined;
  return source.language.family === "rust" ? successor !== undefined : hasSupertypes(declaration);
}

/** Something that is not a declaration of the usual kind may still give the name. */
export function isSupplied(snapshot: Snapshot, broken: Break, namesakes: Declaration[]): boolean {
  const { word, family, declaration, isMember } = broken;
  const occurrences = snapshot.occurrences(word, family);
  // A syntax error can hide a declaration that is still there.
  const declares = new RegExp(
    `\\b(interface|type|class|enum|struct|function|def|fn|func|const|let|var)\\s+${anyOf([word]).source}`,
  );
  if (
    snapshot.sources.some(
      ({ path, root, text }) => path === declaration.source.path && root.hasError && declares.test(text),
    )
  )
    return true;
  if (isMember) {
    const isAssigned = ({ source, node }: Use): boolean =>
      receiverOf(source, node)
        ? node.parent!.field === "left"
        : !argumentsOf(source, node) && /pair|key|signature|parameter/.test(node.role) && family !== "go";
    // A record has a method and a field for each of its components.
    const isComponent = ({ node }: Use): boolean =>
      node.parent!.parent?.role === "record_declaration.parameters";
    if (occurrences.some(isComponent)) return true;
    const isDynamic = /__getattr__|setattr\(|lombok/.test(declaration.source.text);
    // A class may call what only its subclasses have.
    const isInSubclass = ({ source, owner }: Declaration): boolean =>
      source.language.grammar === "javascript" &&
      owner !== undefined &&
      derivesFrom(source, declaration.owner!);
    return (
      namesakes.some(isInSubclass) ||
      mayBeInherited(broken) ||
      isDynamic ||
      (hasSupertypes(declaration) && namesakes.some(({ owner }) => owner)) ||
      (/^(javascript|python)$/.test(family) && occurrences.some(isAssigned))
    );
  }
  // A macro, an enum or code that does not parse may declare it.
  if (family === "c") {
    if (!broken.successor && C_LIBRARY.test(word)) return true;
    const isInCode = ({ node }: Use): boolean =>
      node.around(({ type }) => type === "compound_statement" || type === "initializer_list") !== undefined &&
      !node.around(({ type }) => type === "ERROR" || type === "enumerator");
    const isOwn = ({ source, node }: Use): boolean =>
      source.path.endsWith(".c") &&
      declarationByName(source).has(node) &&
      source.path !== declaration.source.path;
    return (
      occurrences.some(
        (use) => !isInCode(use) && !isOwn(use) && !use.node.parent!.type.startsWith("preproc_ifdef"),
      ) || /(^|\/)compat\b/.test(declaration.source.path)
    );
  }
  return family === "go" && occurrences.some(({ node }) => /_spec\.name$/.test(node.role));
}

/** The module at that address has the name in some other way, or a wildcard import leads to a namesake. */
export function isPassedOn(snapshot: Snapshot, address: string, { word, family, isMember }: Break): boolean {
  if (snapshot.declarationsAt(address, family).length > 0) return true;
  if (isMember) return false;
  const gives = (source: Source): boolean =>
    /__getattr__|globals\(\)/.test(source.text) ||
    importsOf(source).some(({ exported, target }) => exported === word && target.startsWith(":")) ||
    bindingsNamed(source, word).some(
      ({ scope, imported }) =>
        scope === source.root &&
        (!imported ||
          imported.target.startsWith(":") ||
          (family === "python" && snapshot.filesOf(imported.module).length === 0)),
    ) ||
    nodesNamed(source, word).some(
      (node) =>
        family === "javascript" &&
        (node.role === "export_specifier.alias" || node.role === "pair.key" || node.parent!.field === "left"),
    ) ||
    importsOf(source).some(
      ({ name, exported, target }) =>
        (exported ?? name) === "*" &&
        snapshot.filesOf(target).length === 0 &&
        snapshot.declarationsNamed(word, family).length > 0,
    );
  return (
    !/^(go|java|c)$/.test(family) && snapshot.filesOf(address.slice(0, address.lastIndexOf("/"))).some(gives)
  );
}

/** Python tries an import that may fail. */
export const isGuarded = ({ node }: Use): boolean =>
  node
    .around(({ type }) => type === "try_statement")
    ?.children.some(
      ({ type, text }) =>
        type === "except_clause" && /^except\b[^:]*(Import|ModuleNotFound|Name|Attribute)Error/.test(text),
    ) ?? false;
