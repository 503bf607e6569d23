// Independent parsers. Each turns texts into meanings: equal for the same program, and none for a refused text.
import { fileURLToPath } from "node:url";
import { transformSync } from "esbuild";
import { meaningOfScript } from "./parsers/javascript.js";
import { isInstalled, outputOf, rustfmt } from "./tools.js";

const oneByOne = (meaningOf) => (texts, extension) => texts.map((text) => meaningOf(text, extension));

/** One process for all the texts. */
function byProgram(file, ...command) {
  const meanings = (texts) => {
    const output = outputOf(
      [...command, fileURLToPath(new URL(`parsers/${file}`, import.meta.url))],
      texts.join("\0"),
    );
    if (output === undefined) throw new Error(`${command.join(" ")} could not run ${file}.`);
    return output.split("\0").map((meaning) => meaning || undefined);
  };
  return { needs: command[0], meanings };
}

function meaningOfJson(text) {
  try {
    return JSON.stringify(JSON.parse(text));
  } catch {
    return undefined;
  }
}

function meaningOfCss(text) {
  const { code, warnings } = transformSync(text, {
    loader: "css",
    minify: true,
    legalComments: "none",
    logLevel: "silent",
  });
  return warnings.some(({ id }) => id === "css-syntax-error") ? undefined : code;
}

const C_TOKEN =
  /(?:u8|[LuU])?"(\\.|[^"\\\n])*"|(?:u8|[LuU])?'(\\.|[^'\\\n])*'|\.?\d([eEpP][-+]|[\w.])*|\w+|\.\.\.|->|::|##|([-+&|])\4|(<<|>>|[-+*/%&|^!=<>])=?|\S/g;

/** The compiler takes out the comments, and leaves macros as they are. A directive ends with its line. */
function meaningOfC(text, extension) {
  const language = /^[ch]$/.test(extension) ? "c" : "c++";
  const spliced = text.replace(/\\[ \t]*\r?\n/g, "").replace(/^[ \t]+#/gm, "#");
  return outputOf(["gcc", "-x", language, "-E", "-P", "-dD", "-fpreprocessed", "-w", "-"], spliced)
    ?.split("\n")
    .flatMap((line) => {
      const tokens = line.match(C_TOKEN) ?? [];
      return tokens[0] === "#" ? ["\n", /^#\s*define \w+\(/.test(line), ...tokens, "\n"] : tokens;
    })
    .filter((token, at, all) => token !== "," || all[at + 1] !== "}" || /^[{,]$/.test(all[at - 1]))
    .join(" ");
}

const RUST_TOKEN = /\/\/(?![/!]).*|\/\*[^]*?\*\/|r(#*)"[^]*?"\1|\w*"(\\[^]|[^"\\])*"|'(\\.|[^\\])'|\w+|\S/g;

/** Written as calls, these macros have their arguments parsed too. */
const LIKE_CALLS =
  /\b(\w*assert\w*|e?print(?:ln)?|write(?:ln)?|format\w*|panic|unreachable|todo|unimplemented)\s*!\s*\(/g;

/** On endless lines rustfmt has one way to write a program, but for what it leaves alone inside macros. */
function meaningOfRust(text) {
  const options = {
    max_width: 9999,
    use_small_heuristics: "Max",
    trailing_comma: "Never",
    reorder_modules: false,
  };
  const withCalls = text.replace(LIKE_CALLS, "$1_macro(");
  const formatted =
    rustfmt(withCalls.replace(/matches\s*!\s*\(/g, "matches_macro("), options) ??
    rustfmt(withCalls, options) ??
    rustfmt(text, options);
  return formatted
    ?.match(RUST_TOKEN)
    ?.filter((token) => !/^\/[/*]/.test(token))
    .filter((token, at, all) => token !== "," || !/^[\]}]$/.test(all[at + 1]) || /^[[{,]$/.test(all[at - 1]))
    .join(" ");
}

const ORACLES = [
  { extension: /^[cm]?[jt]sx?$/, meanings: oneByOne(meaningOfScript) },
  { extension: /^json$/, meanings: oneByOne(meaningOfJson) },
  { extension: /^css$/, meanings: oneByOne(meaningOfCss) },
  { extension: /^pyi?$/, ...byProgram("meaning.py", "python3") },
  { extension: /^java$/, ...byProgram("Meaning.java", "java") },
  { extension: /^go$/, ...byProgram("meaning.go", "go", "run") },
  { extension: /^(cc|[ch](pp|xx)?)$/, needs: "gcc", meanings: oneByOne(meaningOfC) },
  { extension: /^rs$/, needs: "rustfmt", meanings: oneByOne(meaningOfRust), keepsIdleBrackets: true },
];

export function oracleFor(extension) {
  const oracle = ORACLES.find((one) => one.extension.test(extension));
  return oracle && (!oracle.needs || isInstalled(oracle.needs)) ? oracle : undefined;
}
