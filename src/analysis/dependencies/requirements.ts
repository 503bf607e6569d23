import { hostsOf } from "./addresses.js";
import { fromHash } from "./checksums.js";
import type { Package, Reader } from "./package.js";
import { cut } from "../../values.js";

const REQUIREMENT = /^([a-z\d][\w.-]*) ?(?:\[[^\]]*\] ?)?((?:[@<>=!~(;]|--).*)?$/i;
const INDEX = /^(?:-i|-f|--index-url|--extra-index-url|--find-links)[ =]?(\S+)/;
/** How pip-compile and uv name the project among those that ask for a package. */
const THE_PROJECT = /(?:^|\s)-r\s|\.(?:toml|py|cfg)\)/;

/** Python takes `Foo_Bar` and `foo-bar` for one name. */
export const pythonName = (name: string): string => name.toLowerCase().replace(/[-_.]+/g, "-");

export const readRequirements: Reader = ({ text }) => {
  const found: { copy: Package; comments: string }[] = [];
  const indexes = new Set<string>();
  let last: (typeof found)[number] | undefined;
  for (const [whole] of text.replace(/\\\r?\n/g, " ").matchAll(/.+/g)) {
    const [spaced, comment] = cut(` ${whole}`.replace(/\s+/g, " "), " #");
    const line = spaced.trim();
    const index = INDEX.exec(line)?.[1];
    for (const host of hostsOf(index?.replace(/["']/g, ""))) indexes.add(host);
    if (line !== "" || whole.startsWith("#")) {
      const copy = readRequirement(line.replace(/^(?:-e|--editable)[ =]?/, ""));
      last = copy && { copy, comments: "" };
      if (last) found.push(last);
    }
    if (last) last.comments += `${comment} `;
  }
  const shared = [...indexes];
  // `uv export` names the project like any package, but gives it no requirement of its own.
  const listed = /^#\s+uv export\b/m.test(text) && new Set(found.map(({ copy }) => copy.name));
  const isViaProject = (comments: string): boolean =>
    listed
      ? (comments.match(/\S+/g) ?? []).slice(1).some((name) => !listed.has(pythonName(name)))
      : THE_PROJECT.test(comments);
  return found.map(({ copy, comments }) => ({
    ...copy,
    direct: !/^\s*via /.test(comments) || isViaProject(comments),
    hosts: copy.hosts.length > 0 ? copy.hosts : shared,
  }));
};

function readRequirement(line: string): Package | undefined {
  if (line === "" || line.startsWith("-")) return undefined;
  const checksums = [...line.matchAll(/--hash[= ](\S+)/g)].flatMap(([, hash]) => fromHash(hash));
  const [, name, rest = ""] = REQUIREMENT.exec(line) ?? [];
  const address = name ? /^@ ?(\S+)/.exec(rest)?.[1] : cut(line, " ")[0];
  const hosts = hostsOf(address);
  if (name) {
    const wanted = cut(cut(rest, ";")[0], "--")[0].replace(/[ ()]/g, "");
    const version = address ?? (wanted.replace(/^===?(?=[^,]*$)/, "") || "*");
    return { name: pythonName(name), version, direct: true, hosts, checksums };
  }
  if (address && hosts.length > 0) {
    const egg = /[#&]egg=([\w.-]+)/.exec(address)?.[1];
    return {
      name: egg ? pythonName(egg) : address,
      version: cut(address, "#")[0],
      direct: true,
      hosts,
      checksums,
    };
  }
  if (/^[.$]|[/\\]/.test(address ?? "")) return undefined;
  throw new SyntaxError("Neither a requirement nor a path.");
}
