// Patterns for single lines. They share nothing with the rules under test, so neither hides the other's gaps.

const COMMENT = String.raw`//.*|/\*[^]*?\*/`;
const STRING = String.raw`"""[^]*?"""|"(?:\\.|[^"\\\n])*"`;
const [CHARACTER, QUOTED] = [String.raw`'(?:\\.|[^'\\\n])'`, String.raw`'(?:\\.|[^'\\\n])*'`];
const anyOf = (...patterns) => new RegExp(patterns.join("|"), "g");

const TYPE_FIRST = {
  prose: anyOf(COMMENT, STRING, CHARACTER),
  callable: /^\s*(?:[\w<][\w<>[\],.? ]* )(\w+)(?:<[^(]*>)?\(/,
  value: /^\s*\w[\w<>[\],.? ]* (\w+)\s*(?:[=;{]|$)/,
};

/**
 * `prose` matches comments and strings. `callable` and `value` capture the name that a line declares.
 * `importSource` captures where an import of several lines takes its names from.
 * `isDemanded` says whether a member, written as `text` inside the line `owner`, must be supplied by others.
 */
export const LANGUAGES = [
  {
    name: "TypeScript",
    extensions: ["ts", "tsx", "vue"],
    importSource: /\bfrom ["'](.*?)["']/,
    // In a template, what is between the quotes of a bound attribute is code.
    prose: anyOf(
      COMMENT,
      "<!--[^]*?-->",
      String.raw`(?<![:@][\w.-]+=|v-[\w-]+=)"(?:\\.|[^"\\\n])*"(?![\w(!])`,
      QUOTED,
    ),
    callable:
      /^(?:.*\bfunction\*? |export const (?=\w+ = (?:async )?\()|\s+(?:(?:public|protected|static|async|abstract) )*(?=\w+[<(]))(\w+)/,
    value:
      /^(?:export (?:const|let) |\s+(?:(?:public|protected|static|readonly|get) )*(?=\w+[?!]?(?::| =|\(\))))([\w$]+)/,
    isDemanded: (text, owner) =>
      /\babstract /.test(text) || (/\b(interface|type) /.test(owner) && !/^[\w ]+\?/.test(text)),
    importsFiles: true,
  },
  {
    name: "Python",
    extensions: ["py"],
    importSource: /\bfrom (\S+)/,
    prose: anyOf("#.*", "'''[^]*?'''", STRING, QUOTED),
    callable: /^\s*(?:async )?def (\w+)/,
    value: /^\s*(\w+)(?::| =)/,
    isDemanded: (_text, _owner, above) => above.includes("abstractmethod"),
    importsFiles: true,
  },
  {
    name: "Go",
    extensions: ["go"],
    prose: anyOf(COMMENT, STRING, CHARACTER, "`[^`]*`"),
    callable: /^(?:func (?:\([^)]*\) )?|\t)(\w+)[([]/,
    value: /^(?:var |const |\t)(\w+)(?: |$)/,
    isDemanded: (_text, owner) => /\binterface\b/.test(owner),
    importsFolders: true,
    implementsSilently: true,
  },
  {
    name: "Rust",
    extensions: ["rs"],
    prose: anyOf(COMMENT, String.raw`\br(#*)"[^]*?"\1`, String.raw`"(?:\\[^]|[^"\\])*"`, CHARACTER),
    callable: /\bfn (\w+)/,
    value: /^\s*(?:pub(?:\([\w ]+\))? )?(?:const |static )?(\w+): /,
    isDemanded: (text, owner) => /\bstruct /.test(owner) || (/\btrait /.test(owner) && text.endsWith(";")),
    importsFiles: true,
  },
  {
    name: "Java",
    extensions: ["java"],
    ...TYPE_FIRST,
    isDemanded: (text, owner) =>
      /\babstract /.test(text) || (/\binterface /.test(owner) && /\).*;$/.test(text)),
  },
  {
    name: "C#",
    extensions: ["cs"],
    ...TYPE_FIRST,
    isDemanded: (text, owner) =>
      /\babstract /.test(text) ||
      (/\binterface /.test(owner) && /;( })?$/.test(text) && !text.includes("=>")),
  },
  {
    name: "Kotlin",
    extensions: ["kt"],
    prose: anyOf(COMMENT, STRING, CHARACTER),
    callable: /\bfun (?:<.*?> )?(?:[\w<>?, .]+\.)?(\w+)\(/,
    value: /\bva[lr] (?:[\w<>?]+\.)?(\w+)/,
    isDemanded: (text, owner) =>
      /\babstract /.test(text) || (/\binterface /.test(owner) && !/[={]|\($/.test(text)),
  },
];

export const languageOf = (path) =>
  LANGUAGES.find(({ extensions }) => extensions.includes(path.split(".").at(-1)));

export const pathspecsOf = (languages) =>
  languages.flatMap(({ extensions }) => extensions.map((extension) => `*.${extension}`));
