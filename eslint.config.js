import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import globals from "globals";
import tseslint from "typescript-eslint";

// A folder may import only from those after it.
const LAYERS = ["cli", "app", "bot", "github", "render", "analysis", "report", "settings", "syntax", "git"];

function importRules(layer, index) {
  const patterns = [
    {
      regex: `^(\\.\\./)+(${[...LAYERS.slice(0, index), "index\\.js"].join("|")})(/|$)`,
      message: `Imports point down the list ${LAYERS.join(" > ")}.`,
    },
  ];
  if (layer !== "github") patterns.push({ regex: "^@octokit/", message: "Only src/github calls the API." });
  // The CLI also starts an editor, a pager and a browser, src/syntax its parser, and src/bot its analysis processes.
  if (!["git", "cli", "syntax", "bot"].includes(layer)) {
    patterns.push({ regex: "child_process$", message: "Only src/git spawns git." });
  }
  return { files: [`src/${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

export default defineConfig(
  { ignores: ["dist", ".action", "coverage", "test/syntax/samples"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/resolver-next": [createNodeResolver({ extensionAlias: { ".js": [".ts", ".js"] } })],
    },
    rules: {
      "import-x/no-cycle": ["error", { includeTypes: true, ignoreExternal: true }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      eqeqeq: "error",
    },
  },
  LAYERS.map(importRules),
);
