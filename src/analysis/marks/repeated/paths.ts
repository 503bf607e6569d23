import { posix } from "node:path";
import { firstIndex } from "../../../first-index.js";
import { code, say } from "../../../phrase.js";
import { importsOf, moduleOf } from "../../../syntax/names/bindings.js";
import type { Node } from "../../../syntax/node.js";
import type { Sides } from "../../../syntax/tokens/segments.js";
import { perSource } from "../../../syntax/source.js";
import type { Version } from "../../change/versions.js";
import type { Cause, Edit } from "./edits.js";

/** One import for each written path, in the order of the text. */
const pathsOf = perSource((source) =>
  [...new Map(importsOf(source).map((one) => [one.path, one])).values()].sort(
    (one, other) => one.path.start - other.path.start,
  ),
);

/** What a loader goes by in a quoted path: whether it is relative, its extension and query, and whether it names `file`. */
function formOf({ text }: Node, file = ""): string {
  if (!/^["'`<]/.test(text)) return "";
  const [, name = "", ending = ""] = /([^/]*?)((?:\.\w+)?(?:[?#].*)?)$/.exec(text.slice(1, -1))!;
  const isLiteral = ending !== "" && name === posix.parse(file).name;
  return [text[1] === ".", ending, isLiteral, posix.extname(file)].join();
}

/** Finds the imports that only follow a file to its new place. */
export class MovedModules {
  private readonly moves = new Map<string, { to: string; files: Sides<string>; cause: Cause }>();

  constructor(moved: Sides<Version>[]) {
    for (const { old, new: current } of moved) {
      const cause = { text: say`${code(old.source.path)} is now ${code(current.source.path)}` };
      this.moves.set(moduleOf(old.source), {
        to: moduleOf(current.source),
        files: { old: old.source.path, new: current.source.path },
        cause,
      });
    }
  }

  /** The paths in an edit that name the same module before and after. */
  pathsIn(edit: Edit): (Sides<Node> & { cause: Cause })[] {
    if (this.moves.size === 0) return [];
    const [old, current] = (["old", "new"] as const).map((side) => {
      const [start, end] = [edit[side][0]!.start, edit[side].at(-1)!.end];
      const all = pathsOf(edit.versions[side].source);
      const from = (offset: number): number => firstIndex(all, ({ path }) => path.start >= offset);
      return all.slice(from(start), from(end)).filter(({ path }) => path.end <= end);
    });
    if (old!.length !== current!.length) return [];
    return old!.flatMap(({ module, path }, at) => {
      const now = current![at]!;
      const move = this.moves.get(module);
      const cause = move
        ? move.to === now.module && move.cause
        : module === now.module && this.moves.get(moduleOf(edit.versions.old.source))?.cause;
      const isAlike = formOf(path, move?.files.old) === formOf(now.path, move?.files.new);
      return cause && isAlike && path.text !== now.path.text ? { old: path, new: now.path, cause } : [];
    });
  }
}
