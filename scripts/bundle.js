import { join, relative, resolve } from "node:path";
import { build } from "esbuild";
import { pageScriptOptions } from "./page-script.js";

// These bring in Octokit, Probot or the settings parsers, so they stay apart until a command asks for them.
// Only plain data and the process's streams cross over, as each side has its own copy of shared modules.
const LOADED_ON_DEMAND = /^(app\/|cli\/(conversation|doctor|job)\/|cli\/page|settings\/parser)/;

/** Joins the compiled CLI into one file. Loading its eighty modules one by one was a quarter of a small review. */
export async function bundleCli(root) {
  const dist = join(root, "dist");
  await build(pageScriptOptions(root, join(dist, "render/page/script.js")));
  const main = join(dist, "cli/main.js");
  const keepApart = ({ kind, path, resolveDir }) => {
    const target = relative(dist, resolve(resolveDir, path)).replaceAll("\\", "/");
    return kind === "dynamic-import" && LOADED_ON_DEMAND.test(target)
      ? { path: `../${target}`, external: true }
      : undefined;
  };
  return build({
    ...{ entryPoints: [main], outfile: main, allowOverwrite: true, absWorkingDir: root },
    ...{ bundle: true, packages: "external", format: "esm", platform: "node", logLevel: "warning" },
    plugins: [{ name: "on-demand", setup: ({ onResolve }) => onResolve({ filter: /^\./ }, keepApart) }],
  });
}
