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

// A fact about one language belongs in its record.
const NAME = "/^(family|grammar)$/";
const isName = (path) => `:matches([${path}.name=${NAME}], [${path}.property.name=${NAME}])`;
const NAMES_A_LANGUAGE = [
  `BinaryExpression[operator=/[=!]==/][right.type="Literal"]${isName("left")}`,
  `SwitchStatement${isName("discriminant")}`,
  `CallExpression[callee.object.type=/Literal|ArrayExpression/]${isName("arguments.0")}`,
  `Property[key.name=${NAME}] > Literal`,
  `Property[key.name="families"] Literal`,
  String.raw`ImportDeclaration[source.value=/^\..*languages\u002F(?!index\.js$)/]`,
].map((selector) => ({
  selector,
  message: "Only src/syntax/languages names a language: add a field to its record.",
}));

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
  {
    files: ["src/{analysis,report,syntax}/**"],
    ignores: ["src/syntax/languages/**"],
    rules: { "no-restricted-syntax": ["error", ...NAMES_A_LANGUAGE] },
  },
  // A language's hooks take a parsed file, and a parsed file has its language, so their types name each other.
  { files: ["src/syntax/**"], rules: { "import-x/no-cycle": ["error", { ignoreExternal: true }] } },
  LAYERS.map(importRules),
);
