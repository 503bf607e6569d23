import type { Conflict } from "../../git/merge.js";
import { code, count, list, type Part, type Phrase, say } from "../../phrase.js";
import type { Branch } from "../../report/model.js";
import type { Gist } from "../references/merging.js";

const MOST_FILES_NAMED = 2;

const nameOf = ({ name, pull }: Branch): Part => (pull === undefined ? code(name) : { pull });

export const mirror = (gist: Gist): Gist =>
  gist.kind === "duplicate" ? gist : { ...gist, byHead: !gist.byHead };

/** "renames it to `b`" becomes "which this renames to `b`", and "removes its import" "and this removes its import". */
function clause(who: Part, [first = "", ...rest]: Phrase): Phrase {
  const [, verb, tail = ""] = (typeof first === "string" && /^(\w+) it( .*)?$/.exec(first)) || [];
  return verb ? say`which ${who} ${verb}${tail}${rest}` : say`and ${who} ${first}${rest}`;
}

function describeBreak(other: Part, gist: Gist): Phrase {
  const label = code(gist.label);
  if (gist.kind === "duplicate") return say`${other} also adds ${label}`;
  if (gist.kind === "requirement")
    return gist.byHead
      ? say`${other} adds code for the old ${label}, and this ${gist.change}`
      : say`${other} ${gist.change}, and this adds code for the old form`;
  const verb = gist.kind === "import" ? "imports" : gist.label.endsWith("()") ? "calls" : "uses";
  return gist.byHead
    ? say`${other} ${verb} ${label}, ${clause("this", gist.change)}`
    : say`this ${verb} ${label}, ${clause(other, gist.change)}`;
}

/** For the head's author. The first break is told, and the others are counted. */
export function describeBreaks(other: Branch, [first, ...rest]: Gist[]): Phrase {
  const more = rest.length > 0 ? ` (and ${count(rest.length, "more name")})` : [];
  return say`${describeBreak(nameOf(other), first!)}${more}`;
}

/** By git's kind of conflict. Each holds for either side. */
const DEEDS: Record<string, string> = {
  content: "edits the same lines of",
  "add/add": "also adds",
};

export function describeConflicts(other: Branch, conflicts: Conflict[]): Phrase {
  const kinds = new Set(conflicts.map(({ kind }) => kind));
  const deed = (kinds.size === 1 && DEEDS[[...kinds][0]!]) || "conflicts with this in";
  const paths = [...new Set(conflicts.map(({ paths }) => paths[0]!))];
  return say`${nameOf(other)} ${deed} ${list(paths.map(code), MOST_FILES_NAMED)}`;
}
