import { join } from "node:path";

/** How esbuild joins the browser's modules into the one script that the page carries. */
export const pageScriptOptions = (root, outfile) => ({
  ...{ entryPoints: [join(root, "src/render/page/browser/main.ts")], outfile, absWorkingDir: root },
  ...{ bundle: true, format: "esm", platform: "browser", target: "es2022", logLevel: "warning" },
});
