import { attributesSet } from "../../git/attributes.js";
import { type FilePatch, originalPath } from "../../git/patch.js";
import type { Git } from "../../git/run.js";
import { judgeHeaders } from "./headers.js";

const LOCK_FILES = new Set(
  `package-lock.json npm-shrinkwrap.json yarn.lock pnpm-lock.yaml bun.lock bun.lockb deno.lock Cargo.lock go.sum
  go.work.sum Gopkg.lock Gemfile.lock composer.lock poetry.lock Pipfile.lock pdm.lock uv.lock pixi.lock mix.lock
  pubspec.lock Podfile.lock Package.resolved packages.lock.json gradle.lockfile flake.lock MODULE.bazel.lock
  .terraform.lock.hcl`.split(/\s+/),
);

const COMPILED = /(\.min\.(js|css)|\.(js|css)\.map|\.pb\.(go|cc|h)|_pb2(_grpc)?\.pyi?)$/;
const SNAPSHOT = /\.(snap|ambr|verified\.(txt|json))$/;
export const VENDORED = /(^|\/)(node_modules|bower_components)\/|^(vendor|third[-_]party|\.yarn\/releases)\//;

/** By the extension of a vendored file: the files that record which version of it is wanted. */
const MANIFESTS: [code: RegExp, manifest: RegExp][] = [
  [/\.(go|s)$/, /^(go\.(mod|sum|work)|modules\.txt|Gopkg\.\w+)$/],
  [/\.rs$/, /^Cargo\.(toml|lock)$/],
  [/\.php$/, /^composer\.(json|lock)$/],
  [/\.rb$/, /^Gemfile(\.lock)?$/],
  [/\.py$/, /^(pyproject\.toml|Pipfile|(requirements|vendor).*\.txt|.*\.lock)$/],
  [/\.[cm]?[jt]sx?$/, /^((package|bower|composer)\.json|\.yarnrc\.yml|.*[-.]lock.*|npm-shrinkwrap\.json)$/],
];

const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** Vendored code that changes by itself was edited by hand. */
function followsManifest(path: string, changedNames: string[]): boolean {
  const own = MANIFESTS.filter(([code]) => code.test(path));
  const isManifest = (name: string): boolean =>
    (own.length > 0 ? own : MANIFESTS).some(([, manifest]) => manifest.test(name));
  return changedNames.some((name) => isManifest(name) || (own.length === 0 && LOCK_FILES.has(name)));
}

/**
 * As in `.gitignore`: a glob with no inner slash matches at any depth, a folder covers what it holds,
 * `!` takes files out again, and the last match decides.
 */
export async function settingsTest(globs: string[]): Promise<(path: string) => boolean | undefined> {
  if (globs.length === 0) return () => undefined;
  const { default: picomatch } = await import("picomatch");
  const rules = globs.map((written) => {
    const glob = written.replace(/^!|\/$/g, "");
    const pattern = glob.includes("/") ? glob.replace(/^\.?\//, "") : `**/${glob}`;
    const options = { dot: true, nonegate: true, noextglob: true };
    return {
      included: !written.startsWith("!"),
      matches: picomatch([pattern, `${pattern}/**`].filter(Boolean), options),
    };
  });
  return (path) => rules.findLast(({ matches }) => matches(path))?.included;
}

/** Tells generated, vendored and lock files. `linguist-generated=false` overrules the built-in list. */
export async function generatedTest(
  git: Git,
  files: FilePatch[],
  { globs, hasAttributes }: { globs: string[]; hasAttributes: boolean },
): Promise<(file: FilePatch) => boolean | "by hand"> {
  const paths = hasAttributes ? [...new Set(files.flatMap((file) => [file.path, originalPath(file)]))] : [];
  const [inSettings, attributes, headers] = await Promise.all([
    settingsTest(globs),
    attributesSet(git, ["linguist-generated", "linguist-vendored"], paths),
    judgeHeaders(git, files),
  ]);
  const [generated, vendored] = [attributes[0]!, attributes[1]!];
  const isVendored = (path: string): boolean =>
    vendored.get(path) ?? (generated.get(path) !== false && VENDORED.test(path));
  const names = files
    .filter(({ path }) => !isVendored(path) || baseName(path) === "modules.txt")
    .map(({ path }) => baseName(path));
  const manifests = [...new Set(names)].filter(
    (name) => LOCK_FILES.has(name) || MANIFESTS.some(([, manifest]) => manifest.test(name)),
  );
  const isBuiltIn = (path: string): boolean =>
    vendored.get(path) !== false &&
    (LOCK_FILES.has(baseName(path)) || COMPILED.test(path) || SNAPSHOT.test(path));
  const isGenerated = (path: string): boolean =>
    inSettings(path) ??
    (generated.get(path) ||
      (isVendored(path) ? followsManifest(path, manifests) : (generated.get(path) ?? isBuiltIn(path))));
  // Both names count, or moving a file into vendor/ would hide its edits.
  return (file) => {
    const { path, oldPath = path } = file;
    if (isGenerated(path) && isGenerated(oldPath)) return true;
    const verdict = (inSettings(path) ?? generated.get(path)) === false ? undefined : headers.get(file);
    return verdict === "generated" || (verdict ?? false);
  };
}
