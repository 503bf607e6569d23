import * as prettier from "prettier";
import { isInstalled, rustfmt } from "./tools.js";

const EITHER = [true, false];

const PRETTIER_OPTIONS = {
  printWidth: [40, 60, 80, 100, 140],
  tabWidth: [2, 3, 4],
  useTabs: [false, false, true],
  semi: EITHER,
  singleQuote: EITHER,
  jsxSingleQuote: EITHER,
  quoteProps: ["as-needed", "consistent", "preserve"],
  trailingComma: ["all", "es5", "none"],
  bracketSpacing: EITHER,
  bracketSameLine: EITHER,
  objectWrap: ["preserve", "collapse"],
  arrowParens: ["always", "avoid"],
  // This would rewrite the text inside strings.
  embeddedLanguageFormatting: ["off"],
};

const RUSTFMT_OPTIONS = {
  max_width: [50, 70, 100, 140],
  tab_spaces: [2, 4],
  hard_tabs: [false, false, true],
  use_small_heuristics: ["Default", "Max", "Off"],
  fn_params_layout: ["Tall", "Compressed", "Vertical"],
  match_block_trailing_comma: EITHER,
  reorder_modules: [false],
};

const choose = (options, random) =>
  Object.fromEntries(Object.entries(options).map(([name, values]) => [name, random.pick(values)]));

/** The text in a random style, or nothing if no formatter takes it. */
export async function reformat(path, text, random) {
  if (path.endsWith(".rs"))
    return isInstalled("rustfmt") ? rustfmt(text, choose(RUSTFMT_OPTIONS, random)) : undefined;
  const { inferredParser: parser } = await prettier.getFileInfo(path, { resolveConfig: false });
  if (!parser) return undefined;
  return prettier
    .format(text, { ...choose(PRETTIER_OPTIONS, random), parser, filepath: path })
    .catch(() => undefined);
}
