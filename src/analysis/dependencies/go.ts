import type { Package, Reader } from "./package.js";
import { cut, required } from "../../values.js";

const hostOf = (path: string): string => cut(path, "/")[0];

export const readGoMod: Reader = ({ text }) => {
  const modules: Package[] = [];
  const replacements = new Map<string, string[]>();
  let block: string | undefined;
  for (const [line] of text.matchAll(/.+/g)) {
    const [statement, comment] = cut(line, "//");
    const words: string[] = statement.match(/[()]|[^\s()"`]+/g) ?? [];
    if (words.length === 0) continue;
    const directive = block ?? words.shift()!;
    if (!/^[a-z]+$/.test(directive)) throw new SyntaxError("Not a directive.");
    if (words[0] === "(" || words[0] === ")") block = words.at(-1) === "(" ? directive : undefined;
    else if (directive === "require") {
      const [name, version] = [required(words[0]), required(words[1])];
      if (!version.startsWith("v")) throw new SyntaxError("Not a version.");
      const direct = !/^\s*indirect\s*(?:;|$)/.test(comment);
      modules.push({ name, version, direct, hosts: [hostOf(name)], hostIsInName: true, checksums: [] });
    } else if (directive === "replace") {
      const arrow = words.indexOf("=>");
      if (arrow < 1) throw new SyntaxError("Not a replacement.");
      replacements.set(words.slice(0, arrow).join(" "), words.slice(arrow + 1));
    }
  }

  // A module that only another one requires can be replaced too.
  const names = new Set(modules.map(({ name }) => name));
  for (const key of replacements.keys()) {
    const [name, version] = cut(key, " ");
    if (!names.has(name)) modules.push({ name, version, direct: false, hosts: [], checksums: [] });
  }
  return modules.map((module) => {
    const [path, version] =
      replacements.get(`${module.name} ${module.version}`) ?? replacements.get(module.name) ?? [];
    if (path === undefined) return module;
    if (version === undefined) return { ...module, version: path };
    if (path === module.name) return { ...module, version };
    return { ...module, version: `${path}@${version}`, hosts: [hostOf(path)], hostIsInName: false };
  });
};

export const readGoSum: Reader = ({ text }) =>
  (text.match(/\S.*/g) ?? []).map((line) => {
    const [name, versionAndFile, hash] = line.split(/\s+/);
    const [version, file] = cut(required(versionAndFile), "/");
    const [algorithm, digest] = cut(required(hash), ":");
    // A module and its go.mod are hashed in different ways.
    const checksums = [{ algorithm: `${algorithm} ${file}`, digest }];
    return { name: required(name), version, direct: false, hosts: [], checksums };
  });
