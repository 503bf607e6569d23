import type { Commit } from "../../../git/history.js";

/** Commits of the head that the base has in another form. */
export interface Landing {
  commits: Commit[];
  as: Commit;
  how: "copied" | "squashed" | "included" | "earlier" | "edited";
  /** Files from which the base has since removed a part of that work. */
  partlyUndone?: string[];
}

export const landedIds = (landings: Landing[]): string[] =>
  landings.flatMap(({ commits }) => commits.map(({ oid }) => oid));
