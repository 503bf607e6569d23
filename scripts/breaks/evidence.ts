// Finds the files that a commit had to update. Whether a name survives elsewhere in the tree is never
// asked, since that would leave only the breaks that are easy to find.
import { posix } from "node:path";
import { escaped, wordPattern } from "./source.js";

const IMPORT =
  /^\s*(?:import|from|using|(?:pub\S* )?(?:use|mod))\b|\bfrom ["']|\bimport\(|^\t(?:\w+ )?"[^"]*"$/;
const PACKAGE = /^\s*(?:package|namespace) ([\w.]+)/m;
const CONSTRUCTOR = /^(constructor|__init__)$/;

const declaredOn = (source, lines) => lines.flatMap((at) => source.declaredAt(at) ?? []);
const withWord = (source, lines, word) =>
  source.mentions(word) ? lines.filter((at) => wordPattern(word).test(source.lines[at])) : [];
const quote = (sign, source, at, end = at) =>
  `${sign} ${source.written
    .slice(at, end + 1)
    .map((line) => line.trim())
    .join(" ")}`;
const isImport = (source, at) =>
  IMPORT.test(source.written[source.parentOf(at) ?? at]) || IMPORT.test(source.written[at]);

/** A declaration leaves its file, and the user's lines that named it change. */
function* goneOrMoved(file, users, { files }) {
  for (const { name, kind, owner, at, isPrivate, isOverride } of declaredOn(file.before, file.removed)) {
    if (isPrivate || isOverride || name === owner || CONSTRUCTOR.test(name)) continue;
    const isSame = (other) => other.owner === owner;
    if (file.after.declarationsOf(name).some(isSame)) continue;
    const homes = files.filter((other) => other.after.declarationsOf(name).some(isSame));
    const [home] = homes;
    // A member moves with its owner. A name that its old file still mentions may be exported from there.
    if (home && (owner || file.after.mentions(name) || homes.some((other) => sharePackage(file, other))))
      continue;
    for (const user of users) {
      const uses = withWord(user.before, user.removed, name);
      if (uses.length === 0 || user.before.declarationsOf(name).length > 0) continue;
      const rewritten = withWord(user.after, user.added, name);
      const use = uses.find((line) => {
        if (home) return rewritten.length > 0 && isImportedAnew(name, file, user, line, rewritten[0]);
        return rewritten.length === 0 && (!owner || usesMember(user.before, line, owner, name));
      });
      if (use === undefined) continue;
      const evidence = [
        `${quote("-", file.before, at)} ${owner ? `in ${owner}` : ""}`,
        quote("-", user.before, use),
      ];
      if (home) evidence.push(`now in ${home.path}`, quote("+", user.after, rewritten[0]));
      yield { kind: home ? "moved" : kind, symbol: name, user, evidence };
    }
  }
}

/** A short name such as `id` says too little, unless the user names its owner too. */
function usesMember(source, at, owner, name) {
  const isAccessed = new RegExp(`(\\.|::)${escaped(name)}(?!\\w)`).test(source.lines[at]);
  const isSet = new RegExp(`^\\s*${escaped(name)}(:| =)`).test(source.lines[at]);
  if (isImport(source, at)) return false;
  return source.mentions(owner) ? isAccessed || isSet : isAccessed && /[a-z][A-Z_]|[A-Z]_/.test(name);
}

/** Whether the user took a name from one place on the old line, and from another on the new. */
function isImportedAnew(name, file, { before, after }, oldLine, newLine) {
  const qualified = new RegExp(
    `\\b${escaped(posix.basename(moduleOf(file)))}(\\.|::)${escaped(name)}(?!\\w)`,
  );
  if (!isImport(before, oldLine)) return qualified.test(before.lines[oldLine]) && !qualified.test(after.code);
  const [was, is] = [
    [before, oldLine],
    [after, newLine],
  ].map(([source, at]) => {
    const statement = source.written
      .slice(IMPORT.test(source.written[at]) ? at : source.parentOf(at))
      .join("\n");
    return (file.language.importSource?.exec(statement)?.[1] ?? source.written[at]).trim();
  });
  return was !== is;
}

function sharePackage(file, home) {
  if (file.language.importsFiles || file.language.importsFolders)
    return moduleOf(file) === moduleOf(home, home.path);
  return PACKAGE.exec(file.before.code)?.[1] === PACKAGE.exec(home.after.code)?.[1];
}

function moduleOf({ language, oldPath }, path = oldPath) {
  return language.importsFolders ? posix.dirname(path) : path.replace(/(\/(index|__init__|mod))?\.\w+$/, "");
}

/** A module is deleted or renamed, and the user's import of it changes. */
function* lostModule(file, users, { files, hasPath }) {
  const { importsFiles, importsFolders } = file.language;
  if (file.path === file.oldPath || !(importsFiles || importsFolders)) return;
  const module = moduleOf(file);
  if (files.some((other) => other.path && moduleOf(other, other.path) === module)) return;
  const [symbol, folder] = module.split("/").reverse();
  for (const user of users) {
    const kept = new Set(user.after.written);
    const use = user.removed.find((at) => {
      const text = user.before.written[at];
      if (!user.before.lines[at] || !IMPORT.test(text) || kept.has(text)) return false;
      if (importsFolders) return text.endsWith(`/${module}"`);
      // Another folder may have a module of the same name.
      const written = new RegExp(`(\\w[\\w-]*)(?:/|\\.|::)${escaped(symbol)}\\b`).exec(text)?.[1];
      const isHere = !written || folder === "src" || [folder, "crate", "super", "self"].includes(written);
      return isHere && wordPattern(symbol).test(text);
    });
    if (use === undefined || (importsFolders && hasPath(module))) continue;
    const evidence = [file.path ? `renamed to ${file.path}` : "deleted", quote("-", user.before, use)];
    yield { kind: "module", symbol, user, evidence };
  }
}

/** A type's file moves to another package, which the user has to import. */
function* movedType(file, users) {
  const [was, is] = [file.before, file.after].map(({ code }) => PACKAGE.exec(code)?.[1]);
  const symbol = posix.parse(file.oldPath).name;
  if (
    !was ||
    !is ||
    was === is ||
    ![file.before, file.after].every((side) => side.declarationsOf(symbol).length > 0)
  )
    return;
  for (const user of users) {
    const imports = [`using ${is};`, `import ${is}.${symbol};`, `import ${is}.${symbol}`];
    const added = user.added.find((at) => imports.includes(user.after.lines[at].trim()));
    const use = user.before.linesWith(symbol)[0];
    if (added === undefined || use === undefined || user.before.lines.includes(user.after.lines[added]))
      continue;
    yield {
      kind: "moved",
      symbol,
      user,
      evidence: [`from ${was} to ${is}`, quote(" ", user.before, use), quote("+", user.after, added)],
    };
  }
}

/** A function without overloads requires more arguments, and the user's call gains them. */
function* newParameter(file, users) {
  const lines = new Set(file.added.flatMap((at) => [at, file.after.parentOf(at) ?? at]));
  for (const { name, owner, isPrivate, isOverride } of declaredOn(file.after, [...lines])) {
    if (isPrivate || isOverride) continue;
    const [was, is] = [file.before, file.after].map((source) => {
      const lists = source
        .declarationsOf(name)
        .filter((other) => other.owner === owner)
        .map(({ at }) => ({ at, ...source.listAfter(at, name) }));
      if (lists.length !== 1 || !lists[0].items) return undefined;
      const required = lists[0].items.filter(
        (item) => !/=|\?:|\.\.\.|^[*/]|^(params|vararg|this) |^(&?(mut )?self|cls)\b/.test(item),
      );
      return { ...lists[0], count: required.length };
    });
    if (!was || !is || is.count <= was.count) continue;
    const symbol = CONSTRUCTOR.test(name) ? owner : name;
    for (const user of users) {
      const callsIn = (source) =>
        source
          .linesWith(symbol)
          .map((at) => ({ at, ...source.listAfter(at, symbol) }))
          .filter(({ items }) => items);
      if (user.before.declarationsOf(symbol).length > 0) continue;
      const changed = [...user.removed, ...user.insertedAfter];
      const old = callsIn(user.before).find(
        ({ at, end, items }) =>
          items.length >= was.count &&
          items.length < is.count &&
          changed.some((line) => line >= at && line <= end),
      );
      const updated =
        old &&
        callsIn(user.after).find(
          ({ at, end, items }) =>
            items.length >= is.count && user.added.some((line) => line >= at && line <= end),
        );
      if (!updated) continue;
      const evidence = [
        quote("-", file.before, was.at, was.end),
        quote("+", file.after, is.at, is.end),
        quote("-", user.before, old.at, old.end),
        quote("+", user.after, updated.at, updated.end),
      ];
      yield { kind: "arguments", symbol, user, evidence };
    }
  }
}

/** A type gains a member that others must supply, and the user supplies it. */
function* newMember(file, users) {
  for (const { name, kind, owner, at, isDemanded } of declaredOn(file.after, file.added)) {
    if (!isDemanded || file.before.declarationsOf(owner).length === 0) continue;
    if (file.before.declarationsOf(name).some((other) => other.owner === owner)) continue;
    for (const user of users) {
      const supplied = withWord(user.after, user.added, name).find((line) => {
        const member = user.after.declaredAt(line);
        if (member?.name === name) {
          const header = user.after.lines[user.after.parentOf(line)] ?? "";
          const isNew = !user.before.declarationsOf(name).some((other) => other.owner === member.owner);
          return (
            isNew &&
            member.owner &&
            (file.language.implementsSilently
              ? member.kind === kind && user.before.mentions(member.owner)
              : wordPattern(owner).test(header) &&
                user.before.mentions(owner) &&
                user.before.mentions(member.owner))
          );
        }
        // A literal that was there before gains the field.
        const parent = user.after.parentOf(line);
        return (
          new RegExp(`^\\s*:?${name}[:,=]`).test(user.after.lines[line]) &&
          !user.added.includes(parent) &&
          wordPattern(owner.replace(/Props$/, "") || owner).test(user.after.lines[parent] ?? "")
        );
      });
      if (supplied === undefined) continue;
      const evidence = [
        `${quote("+", file.after, at)} in ${owner}`,
        quote(" ", user.after, user.after.parentOf(supplied) ?? supplied),
        quote("+", user.after, supplied),
      ];
      yield { kind: "interface", symbol: name, user, evidence };
    }
  }
}

/** Each way in which one of a commit's files, put back in its old form, breaks the commit. */
export function* breaksIn(commit) {
  for (const file of commit.files.filter(({ oldPath }) => oldPath)) {
    const users = commit.files.filter(
      (user) => user !== file && user.path === user.oldPath && user.language === file.language,
    );
    for (const find of users.length > 0 ? [goneOrMoved, lostModule, movedType, newParameter, newMember] : [])
      for (const { user, ...found } of find(file, users, commit))
        yield {
          commit: commit.oid,
          file: user.path,
          language: file.language.name,
          declaredIn: file.oldPath,
          ...found,
        };
  }
}
