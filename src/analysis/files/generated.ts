import { anyAttributeSet } from "../../git/attributes.js";
import { type FilePatch, originalPath } from "../../git/patch.js";
import type { Git } from "../../git/run.js";

const LOCK_FILES = new Set(
  `package-lock.json npm-shrinkwrap.json yarn.lock pnpm-lock.yaml bun.lock bun.lockb deno.lock Cargo.lock go.sum
  go.work.sum Gopkg.lock Gemfile.lock composer.lock poetry.lock Pipfile.lock pdm.lock uv.lock pixi.lock mix.lock
  pubspec.lock Podfile.lock Package.resolved packages.lock.json gradle.lockfile flake.lock MODULE.bazel.lock
  .terraform.lock.hcl`.split(/\s+/),
);

const COMPILED = /(\.min\.(js|css)|\.(js|css)\.map|\.pb\.(go|cc|h)|_pb2(_grpc)?\.pyi?)$/;
const VENDORED = /(^|\/)(node_modules|bower_components)\/|^(vendor|third[-_]party|\.yarn\/releases)\//;

function isBuiltIn(path: string): boolean {
  return LOCK_FILES.has(path.slice(path.lastIndexOf("/") + 1)) || COMPILED.test(path) || VENDORED.test(path);
}

/**
 * As in `.gitignore`: a glob with no inner slash matches at any depth, a folder covers what it holds,
 * `!` takes files out again, and the last match decides.
 */
async function globMatcher(globs: string[]): Promise<(path: string) => boolean | undefined> {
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
): Promise<(file: FilePatch) => boolean> {
  const paths = hasAttributes ? [...new Set(files.flatMap((file) => [file.path, originalPath(file)]))] : [];
  const [inSettings, attributes] = await Promise.all([
    globMatcher(globs),
    anyAttributeSet(git, ["linguist-generated", "linguist-vendored"], paths),
  ]);
  const isGenerated = (path: string): boolean => inSettings(path) ?? attributes.get(path) ?? isBuiltIn(path);
  // Both names count, or moving a file into vendor/ would hide its edits.
  return (file) => isGenerated(file.path) && (file.oldPath === undefined || isGenerated(file.oldPath));
}
