// Grammars are written to make sense of any text, so they accept line breaks that their languages do not.
import type { Node } from "../../node.js";

export const ascending = (offsets: number[]): number[] => offsets.sort((one, other) => one - other);

/** What is on the node's line before it. */
export function marginOf({ tree: { text }, start }: Node): string {
  return start === 0 ? "" : text.slice(text.lastIndexOf("\n", start - 1) + 1, start).replace("\ufeff", "");
}

/** A line ends between the two, and no backslash continues it. */
export function isBrokenBetween(one: Node, other: Node): boolean {
  return /(?<!\\\r?)\n/.test(one.tree.text.slice(one.end - 1, other.start));
}

/** The statements in `holder` that follow another with neither a line break nor a semicolon. */
export function crowdedStatements(holder: Node): number[] {
  const items = holder.children.filter(({ isComment, type }) => !isComment && type !== "line_continuation");
  return items.flatMap((item, at) => {
    const before = items[at - 1];
    return item.named && before?.named && !isBrokenBetween(before, item) ? [item.start] : [];
  });
}

/** The last piece of code before each line break, with the first one after it. */
export function* lineBreaksIn(root: Node): Generator<[before: Node, after: Node], void> {
  const { tree } = root;
  const code = /\S/g;
  const codeFrom = (offset: number): Node | undefined => {
    for (code.lastIndex = offset; code.test(tree.text);) {
      const node = tree.nodeAt(code.lastIndex - 1);
      if (!node.isComment) return node;
      code.lastIndex = node.end;
    }
    return undefined;
  };
  const codeUpTo = (offset: number): Node | undefined => {
    for (let at = offset; at >= 0; at--) {
      if (/\s/.test(tree.text[at]!)) continue;
      const node = tree.nodeAt(at);
      if (!node.isComment) return node;
      at = node.start;
    }
    return undefined;
  };
  for (let at = tree.text.indexOf("\n"); at >= 0; at = tree.text.indexOf("\n", code.lastIndex)) {
    const [before, after] = [codeUpTo(at), codeFrom(at)];
    if (!after) return;
    if (before && before.end <= at && after.start > at) yield [before, after];
  }
}
