import { createHash } from "node:crypto";
import type { Hunk } from "../analysis/model.js";
import type { Part } from "../analysis/phrase.js";
import type { Marker } from "./markers.js";

const digest = (texts: string[], length: number): string =>
  texts.length === 0 ? "" : createHash("sha256").update(texts.join("\n")).digest("hex").slice(0, length);

/** What a comment on a hunk claims, without the ids and line numbers that every rebase changes. */
export function markerOf({ id, notes, scopes = [], lines, blocks }: Hunk): Marker<"hunk"> {
  const essence = (part: Part): string =>
    typeof part === "string" ? part : "code" in part ? part.code : "place" in part ? part.place.path : "";
  const claims = notes
    .filter(({ kind }) => kind !== "origin")
    .map(({ text }) =>
      text
        .map(essence)
        .join("")
        .replace(/line \d+/gi, ""),
    );
  const { index, removed, added } = blocks[0]!;
  const around = [lines.slice(0, index), lines.slice(index + removed + added).slice(0, 3)];
  return {
    id,
    notes: digest(claims, 12),
    scope: digest(scopes, 6),
    around: around.map((side) => digest(side, 6)),
  };
}

/** Scopes are not looked up in every file of a very large change, so an unknown one contradicts nothing. */
export function claimsHold(marker: Marker<"hunk">, hunk: Hunk): boolean {
  const now = markerOf(hunk);
  return marker.notes === now.notes && (!hunk.scopes || (marker.scope ?? now.scope) === now.scope);
}

/** The same lines are now changed in another function, between other lines. A rename or a rebase changes less. */
export function hasMoved({ scope, around }: Marker<"hunk">, hunk: Hunk): boolean {
  const now = markerOf(hunk);
  if (!hunk.scopes || (scope ?? now.scope) === now.scope) return false;
  return around?.every((side, index) => side !== now.around?.[index]) ?? false;
}
