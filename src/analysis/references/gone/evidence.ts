import { linesOf } from "../../../git/patch.js";
import { isTemplate } from "../../../syntax/languages/index.js";
import { importsNamed } from "../../../syntax/names/bindings.js";
import {
  declarationOf,
  headText,
  isOn,
  isOverride,
  ownerOf,
  typeAround,
  type Written,
} from "../../../syntax/names/written.js";
import { declarationsOf } from "../../../syntax/outline.js";
import { anyOf } from "../../../syntax/source.js";
import type { Side } from "../side.js";
import type { Removal } from "./removals.js";

/** Members that a language, a derive or a common library gives to nearly any type. */
const ON_EVERY_TYPE =
  /^(__\w+__|to_?(string|json|s)|value_?of|values|equals|(get)?hashCode|clone|copy|finalize|default|from|into|new|initialize|constructor|name|length)$/i;
/** A name of one short word is likely to be some library's too. */
const DISTINCTIVE = /[a-z\d][A-Z]|[A-Za-z\d]_[A-Za-z]|[A-Z]{2}[a-z]{2}|\w{13}/;
const ANNOTATION = /^\+\s*(@(?!Override|Deprecated|Nullable|NonNull|Suppress)\w|#\[derive|\[[A-Z]\w*[\](])/;
const HAS_PARENT =
  /\b(extends|implements)\b|\w(<.*>|\(.*\))? ?(:|< ) ?[A-Za-z]|^class \w+\((?!(\w+\.)?(\w*Enum|ABC|Protocol)\))/ms;
/** A line in a type's body that brings in another's members. */
const EMBEDS = /^\s*(\*?[\w.]+|(include|extend|use) [A-Z][\w:\\, ]*;?)\s*$/m;
const IMPORTING_LINE =
  /^\s*(import|from|(pub\S* )?use|#\s*include)\b.*|^.*\b(from |require\(|import\()["'].*/gm;

const plain = (name: string): string => name.replace(/^(get|set|is)(?=[A-Z_])|_/g, "").toLowerCase();

/** Its type may have it from a parent now. Whoever renames a member says that it overrides nothing. */
export function mayBeInherited({ declared, owner, newName, version }: Removal): boolean {
  if (!owner || newName || /\bprivate\s/.test(declared.before)) return false;
  const { source } = version.other ?? version;
  const type = declarationsOf(source).find(({ shortName, kind }) => shortName === owner && kind !== "impl");
  if (!type) return version.other !== undefined && typeAround(declared)?.kind === "impl";
  const head = source.text.slice(type.node.start, type.body?.start).trim();
  return type.kind !== "enum" && (HAS_PARENT.test(head) || EMBEDS.test(type.body?.text ?? ""));
}

/** It may have overridden a library's member without saying so, and the use may mean that one. */
export function mayBeExternal({ receiver }: Written, removal: Removal, { files }: Side): boolean {
  const { word, declared, version } = removal;
  if (version.source.language.overloads || !mayBeInherited(removal)) return false;
  const own = declarationOf(declared)?.node.text ?? "";
  if (new RegExp(`\\b(super(\\(.*\\))?\\.|parent::)${word}\\b|\\bsuper$`, "m").test(own)) return true;
  const use = new RegExp(`(\\.|->|::)${word}\\b`);
  const wasUsed = (): boolean => linesOf(files).some((line) => line[0] === "-" && use.test(line));
  return (!DISTINCTIVE.test(word) || /^(this|self|cls)$/.test(receiver ?? "")) && !wasUsed();
}

/** Something writes it now: a generator, an annotation, a new parent, or a property in place of its accessors. */
export function mayBeGenerated({ word, owner, declared, version, newName }: Removal, side: Side): boolean {
  const { file, other } = version;
  if (!other) return isIgnored(side, file.path);
  if (!owner)
    return /\b(__getattr__(?!\(self\b)|export \* from|import \*)/.test(other.source.text) && !newName;
  if (ON_EVERY_TYPE.test(word) || /\b(__getattr__|method_missing|__call|__get)\b/.test(other.source.text))
    return true;
  const type = typeAround(declared);
  const now = declarationsOf(other.source).find(
    ({ name, kind }) => name === type?.name && kind === type.kind,
  );
  if (!newName && type && now && type.kind !== "impl" && headText(type) !== headText(now)) return true;
  const isAccessor = /^(get|set|is)[A-Z]/.test(word);
  const hasField = declarationsOf(other.source).some(
    ({ shortName, kind }) => kind === "field" && shortName !== word && plain(shortName) === plain(word),
  );
  return (
    hasField &&
    (linesOf([file]).some((line) => ANNOTATION.test(line)) ||
      (isAccessor && /\blombok\b|\bva[lr] /.test(other.source.text)))
  );
}

/** A deleted file may have left only the repository. */
export function isIgnored({ files }: Side, path: string): boolean {
  const ignores = files.filter((file) => file.path.endsWith(".gitignore"));
  const words = linesOf(ignores).flatMap((line) => (line[0] === "+" && line.match(/\w+/g)) || []);
  return anyOf(words).test(path);
}

/** A mention that is left, or is added, shows that the removed member's type may still have one of that name. */
export function keepsMember(written: Written, owner: string): boolean {
  const { form, before, after } = written;
  if (form === "declaration") {
    // An extension names its type beside its own name.
    const extended = new RegExp(`${owner}(<.*>)?\\??\\.$|^(<.*>)?\\(this ${owner}\\b`);
    return ownerOf(written) === owner || extended.test(before) || extended.test(after);
  }
  const isInside = typeAround(written)?.shortName === owner;
  return isInside && (form === "string" || written.node?.parent!.type === "token_tree");
}

/** The statement by which the file imports a name, if any. */
function importOf({ file: { source } }: Written, name: string): string | undefined {
  const imported = source?.language.names && importsNamed(source, name)[0];
  if (imported) {
    const { path } = imported;
    // One statement may list several quoted paths, as in Go.
    if (path.text.startsWith('"')) return path.text;
    return (path.around(({ type }) => source.language.imports?.has(type) ?? false) ?? path).text;
  }
  return source?.text.match(/^\s*(import|use|using static) .*/gm)?.find((line) => anyOf([name]).test(line));
}

/** It is relative, has a usual alias of the project's root, or names a folder or the file of the declaration. */
function leadsTo(statement: string, name: string, { declared, word }: Removal): boolean {
  const quoted = /["']([^"']*)["'](?![^]*["'])/.exec(statement)?.[1];
  if (
    quoted
      ? /^(\.|[@~#]\/|[~#$]\w)/.test(quoted)
      : /^\s*(from \.|(pub\S* )?use (crate|super|self)\b)/.test(statement)
  )
    return true;
  const module = quoted ?? /(?:from|use|import|using)(?: static)? ([\w.:\\]+)/.exec(statement)?.[1] ?? "";
  const steps = module.split(/[/.:\\]+/).filter((step) => step !== word && (quoted ?? step !== name));
  const spelt = (step: string): string => step.replace(/[-_@]/g, "").toLowerCase();
  const own = new Set(declared.file.path.split(/[/.]/).map(spelt));
  const packageLine = /^(?:package|namespace) ([\w.\\]+)/m.exec(declared.file.text)?.[1];
  if (!quoted && packageLine) return module.startsWith(packageLine);
  return (quoted ? steps.slice(-1) : steps.slice(0, 1)).some((step) => own.has(spelt(step)));
}

/** Where a type must be imported, only an import shows it: `Status` or `folder` may be a word of any file. */
function knowsOf(use: Written, owner: string, home: string): boolean {
  const { source, path, text } = use.file;
  const names = source?.language.names;
  const either = anyOf([owner, home]);
  if (!names || names.sharesModule || isTemplate(path)) return either.test(text);
  return (
    importOf(use, owner) !== undefined || (text.match(IMPORTING_LINE) ?? []).some((line) => either.test(line))
  );
}

/** For a name that its own side no longer mentions at all: the mention meant it, and no library's namesake. */
export function meantVanished(use: Written, removal: Removal, side: Side): boolean {
  const { word, owner, declared } = removal;
  const { form, receiver, file } = use;
  const isHome = file.path === declared.file.path;
  const isDistinctive = DISTINCTIVE.test(word);
  const imported = importOf(use, receiver || word);
  if (imported && !leadsTo(imported, receiver || word, removal)) return false;
  const home = declared.file.path.replace(/(\/(index|mod|__init__))?\.\w+$/, "").replace(/.*\//, "");
  if (!owner) {
    if (imported || (isHome && form === "bare")) return form !== "key" || Boolean(imported);
    if (form === "key") return false;
    const { names, uses } = file.source?.language ?? {};
    if (uses?.isBuiltIn(word)) return false;
    // Only an extension is called on a value.
    if (form === "member")
      return (
        receiver?.toLowerCase() === home.toLowerCase() ||
        (isDistinctive && (/\.$/.test(declared.before) || use.before.endsWith("::")))
      );
    const needsImport = names && !names.sharesModule && !isTemplate(file.path);
    const isBeside = file.path.replace(/[^/]*$/, "") === declared.file.path.replace(/[^/]*$/, "");
    return needsImport
      ? isDistinctive && importsNamed(file.source!, "*").length > 0
      : isDistinctive || isBeside;
  }
  if (isOn(use, owner)) return true;
  const isRelated = isHome || knowsOf(use, owner, home);
  if (form === "declaration") return isDistinctive && isOverride(use);
  if (form === "key") return isDistinctive && isRelated;
  if (form === "bare") {
    const seesMembers = !file.source?.language.names || file.source.language.names.callOnSelf;
    const isVariant = typeAround(declared)?.kind === "enum";
    return (
      Boolean(imported) ||
      (Boolean(seesMembers || isVariant || !use.node) && (isDistinctive ? isRelated || !use.node : isHome))
    );
  }
  // `cart.clear()`, or `c.clear()` after `c := cart.New()`.
  const made = new RegExp(
    `\\b${receiver?.replace(/\$/g, "")}(, \\w+)? :?= (\\w+\\.new${owner}|new${owner}|${owner}(\\.|::)new)\\(`,
    "i",
  );
  const isNamedAlike = Boolean(receiver) && (plain(receiver!) === plain(owner) || made.test(file.text));
  if (isNamedAlike || wasWrittenAlike(use, removal, side)) return true;
  // The fields of data from outside are read in the same way, unless the language has them declared.
  const isData = !declarationOf(declared)?.parameters && !use.after.startsWith("(");
  return isDistinctive && (isRelated || !isData || !use.node || Boolean(file.source!.language.overloads));
}

/** For a member whose name others have too: the file names its type and none of theirs, and so does the receiver. */
export function isOnlyCandidate(use: Written, { word, owner }: Removal, others: Written[]): boolean {
  const { receiver, file } = use;
  if (!receiver || !DISTINCTIVE.test(word) || !plain(owner!).endsWith(plain(receiver))) return false;
  const rivals = others.flatMap((one) => (one.form === "declaration" && ownerOf(one)) || []);
  return (
    anyOf([owner!]).test(file.text) &&
    !anyOf(rivals).test(file.text) &&
    !rivals.some((rival) => plain(rival).endsWith(plain(receiver))) &&
    !others.some((one) => one.receiver === receiver || one.form === "loose")
  );
}

/** The side has itself taken out a use on a receiver of the same name. */
function wasWrittenAlike({ receiver }: Written, { word }: Removal, { files }: Side): boolean {
  if (!receiver || /^(this|self)$/.test(receiver)) return false;
  const pattern = anyOf([".", "?.", "->", "::"].map((dot) => receiver + dot + word));
  return files.some(({ hunks }) =>
    hunks.some(({ lines }) => lines.some((line) => line[0] === "-" && pattern.test(line))),
  );
}
