export interface Command {
  /** Empty for a bare `/threedot`. */
  name: string;
  args: string[];
}

const FENCE = /^ {0,3}(`{3,}|~{3,})(.*)$/;
const COMMAND = /^ {0,3}\/threedot(?:[ \t]+(.*))?$/;
const HIDDEN = /<!--[^]*?(?:-->|$)|<(pre|code|blockquote)\b[^]*?(?:<\/\1>|$)/gi;
const LONGEST_COMMAND = 1000;

/** The first command that starts a line of a comment, outside quotes, code and HTML comments. */
export function parseCommand(body: string): Command | undefined {
  let fence: string | undefined;
  let quoted = false;
  for (const line of body.replace(HIDDEN, "\u2026").split(/\r\n?|\n/)) {
    const [, marks = "", rest = ""] = FENCE.exec(line.replace(/^ {0,3}([-*+]|\d+[.)]) +/, "")) ?? [];
    if (fence) {
      if (marks.startsWith(fence) && rest.trim() === "") fence = undefined;
    } else if (marks && !rest.includes("`")) {
      fence = marks;
    } else {
      // A quote runs on to the next blank line, with or without more marks.
      quoted = /^ {0,3}>/.test(line) || (quoted && line.trim() !== "");
      const match = quoted ? null : COMMAND.exec(line.trimEnd().slice(0, LONGEST_COMMAND));
      if (!match) continue;
      const [name = "", ...args] = splitWords(match[1] ?? "");
      return { name, args };
    }
  }
  return undefined;
}

/** Quotes keep a path with spaces whole. People also wrap a word in backticks, to keep Markdown off it. */
function splitWords(text: string): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|`[^`]*`|\{[^}]*\}|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'|`([^`]*)`/g, "$1$2$3"));
}
