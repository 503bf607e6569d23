const TYPE =
  /^\s*(?!\s|(?:for|if|elif|while|with) )(?:(?:[@\w]+|pub\(\w+\)) )*?(?:(?:enum|record) (?:class|struct)|class|interface|struct|enum|trait|object|record|type|typealias) (\w+)(?!\w*,$)/;
const IMPLEMENTATION = /^\s*impl\b(?:<.*?>)? (?:.* for )?(\w+)/;
const GROUP = /^\s*(?:namespace |(?:pub\S* )?mod |(?:const|var) \(|companion object)/;
const NO_DECLARATION =
  /^\s*(?:import|from|package|using|use|namespace|return|throw|new|else|try)\b|^export (?:type )?[{*]/;

const indentOf = (line) => line.search(/\S/);

export const escaped = (text) => text.replace(/\W/g, "\\$&");

export const wordPattern = (word) => new RegExp(`(?<![\\w$])${escaped(word)}(?![\\w$])`);

/** One version of a file, read by its indentation. Lines count from 0. */
export class Source {
  readonly written;
  /** The lines without comments, and with nothing inside their strings. */
  readonly lines;
  readonly code;

  constructor(
    text,
    readonly language,
  ) {
    const plain = text.replace(/^\uFEFF|[ \t\r]+$/gm, "");
    this.written = plain.split("\n");
    this.code = plain.replace(
      language.prose,
      (prose) => (/^["'`]/.test(prose) ? '""' : "") + prose.replace(/[^\n]/g, ""),
    );
    this.lines = this.code.split("\n").map((line) => line.trimEnd());
  }

  mentions(word) {
    return this.code.includes(word) && wordPattern(word).test(this.code);
  }

  linesWith(word) {
    const pattern = wordPattern(word);
    return this.code.includes(word)
      ? [...this.lines.keys()].filter((at) => pattern.test(this.lines[at]))
      : [];
  }

  /** The line that opens the block or list around a line. */
  parentOf(at) {
    const indent = indentOf(this.lines[at]);
    for (let above = at - 1; above >= 0 && indent > 0; above--) {
      const line = this.lines[above];
      if (line && indentOf(line) < indent && !/^\s*([{)>:#]|where\b)/.test(line)) return above;
    }
    return undefined;
  }

  /** What a line declares, unless that is local to a function. */
  declaredAt(at) {
    const text = this.lines[at];
    if (!text || NO_DECLARATION.test(text)) return undefined;
    const parent = this.parentOf(at);
    const around = this.lines[parent] ?? "";
    const receiver = /^func \(.*?(\w+)(?:\[.*?\])?\)/.exec(text)?.[1];
    const owner = receiver ?? (TYPE.exec(around) ?? IMPLEMENTATION.exec(around))?.[1];
    if (around && !owner && !GROUP.test(around)) return undefined;
    const [type, callable, value] = [TYPE, this.language.callable, this.language.value].map(
      (pattern) => pattern.exec(text)?.[1],
    );
    const variant = /\benum |Enum\)/.test(around) && /^\s*([A-Z]\w*)\s*(?:[,;({=]|$)/.exec(text)?.[1];
    const isConstant = !owner || /\bconst |static (final|readonly) /.test(text);
    const [name, kind] =
      [
        [variant, "variant"],
        [type, "type"],
        [callable, owner ? "method" : "function"],
        [value, isConstant ? "constant" : "field"],
      ].find(([found]) => found) ?? [];
    if (!name) return undefined;
    return {
      name,
      kind,
      owner,
      at,
      isPrivate: /\bprivate (?!set)/.test(text),
      isOverride: /\boverride /i.test(`${this.lines[at - 1]} ${text}`) || /\bimpl\b.* for /.test(around),
      isDemanded: Boolean(owner) && this.language.isDemanded(text, around, this.lines[at - 1] ?? ""),
    };
  }

  declarationsOf(name) {
    return this.linesWith(name)
      .map((at) => this.declaredAt(at))
      .filter((found) => found?.name === name);
  }

  /** The items in the brackets that follow `name` on a line, and the line on which they close. */
  listAfter(at, name) {
    const text = this.lines.slice(at, at + 60).join("\n");
    const opening = new RegExp(`^.*?\\b${name}(?: = (?:async )?)?(?:<[^(\\n]*>)?\\(`).exec(text);
    if (!opening) return undefined;
    const rest = text.slice(opening[0].length).replace(/[=-]>|[<>]=| [<>] |<-/g, "~");
    const items = [""];
    let [depth, end] = [0, at];
    for (const char of rest) {
      if (char === "\n") end++;
      if (")]}>".includes(char) && depth-- === 0)
        return { items: items.map((item) => item.trim()).filter(Boolean), end };
      if ("([{<".includes(char)) depth++;
      if (char === "," && depth === 0) items.push("");
      else items[items.length - 1] += char;
    }
    return undefined;
  }
}
