// Builds the Action alone, in .action/. Every job waits for this, so it leaves out the server and the test tools.
import { execSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { pageScriptOptions } from "./page-script.js";

const NEEDED = [
  "@octokit/rest",
  "@repomix/tree-sitter-wasms",
  "@tree-sitter-grammars/tree-sitter-kotlin",
  "diff",
  "esbuild",
  "get-east-asian-width",
  "globals",
  "highlight.js",
  "jsonc-parser",
  "markdown-it",
  "picocolors",
  "picomatch",
  "proper-lockfile",
  "resolve-pkg-maps",
  "smol-toml",
  "ssh-config",
  "undici",
  "web-tree-sitter",
  "yaml",
  "zod",
];

const root = fileURLToPath(new URL("..", import.meta.url));
const dir = join(root, ".action");
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const ranges = { ...manifest.dependencies, ...manifest.optionalDependencies, ...manifest.devDependencies };
const dependencies = Object.fromEntries(NEEDED.map((name) => [name, ranges[name]]));

mkdirSync(dir, { recursive: true });
const imports = { "#page-script": "./page-script.js", "#parser": "./parser.js" };
writeFileSync(join(dir, "package.json"), JSON.stringify({ type: "module", imports, dependencies }));
// npm takes the versions and checksums from the lock file, and passes over the packages that nothing asks for.
copyFileSync(join(root, "package-lock.json"), join(dir, "package-lock.json"));
execSync("npm ci --ignore-scripts --no-audit --no-fund --loglevel=error", { cwd: dir, stdio: "inherit" });

const { build } = createRequire(join(dir, "package.json"))("esbuild");
await build(pageScriptOptions(root, join(dir, "page-script.js")));
const { metafile } = await build({
  entryPoints: {
    action: join(root, "src/cli/action.ts"),
    parser: join(root, "src/syntax/parser/thread.ts"),
  },
  outdir: dir,
  bundle: true,
  packages: "external",
  format: "esm",
  platform: "node",
  target: "node20",
  logLevel: "warning",
  metafile: true,
});

// Some packages are loaded only for a rare file, so a run that works does not show that none is missing.
const missing = Object.values(metafile.outputs)
  .flatMap(({ imports }) => imports.map(({ path }) => path))
  .filter((path) => !path.startsWith("node:") && !NEEDED.some((name) => `${path}/`.startsWith(`${name}/`)));
if (missing.length > 0) throw new Error(`Add these to NEEDED: ${[...new Set(missing)].join(", ")}`);
