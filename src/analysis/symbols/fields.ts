import type { ChangedFile } from "../../report/model.js";
import type { Pairs } from "../matching/pairs.js";
import { changedWords, reachOf } from "./reach.js";

/** Lists the fields that an exported type gains and loses, where these are no declarations of their own. */
export function addFields(pairs: Pairs, files: ChangedFile[]): void {
  for (const [old, current] of pairs.touchedPairs()) {
    const [before, after] = [old, current].map(({ source, node }) => source.language.fieldsOf?.(node));
    if (!before || !after || reachOf(current) !== "exported") continue;
    const sides = [
      { one: old, own: before, other: after, change: "removed", otherSide: "new" },
      { one: current, own: after, other: before, change: "added", otherSide: "old" },
    ] as const;
    for (const { one, own, other, change, otherSide } of sides) {
      const kept = new Set(other.names.map(({ text }) => text));
      for (const { text, start } of own.names.filter(({ text }) => !kept.has(text))) {
        const name = `${one.name}.${text}`;
        const line = one.source.lineOf(start);
        // It may come from another type instead.
        const inDoubt =
          other.inherits !== own.inherits ||
          (other.inherits !== "" && files.some((file) => changedWords(file)[otherSide].has(text)));
        const { symbols } = pairs.versionOf(one).file;
        symbols.push({ name, label: name, kind: "field", change, line, reach: "exported", inDoubt });
      }
    }
  }
}
