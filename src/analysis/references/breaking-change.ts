import type { Phrase, Place } from "../../phrase.js";
import type { Use } from "../../syntax/names/bindings.js";
import type { SearchedFiles, Wanted } from "./searched-files.js";

/** Something that a side has done to a name, which a use of it may not survive. */
export interface BreakingChange extends Wanted {
  /** A file is imported rather than used. A local name, which may be an import, holds in one file. */
  kind: "declaration" | "file" | "local";
  /** The name as it is shown. */
  label: string;
  /** As in "renames it to `connect()`". Few are ever told. */
  describe(): Phrase;
  /** Where the side did it: a changed line of its own diff, if there is one. */
  at: Place;
  /** The declaration is no longer at its address. */
  isGone?: boolean;
  /** Nor is it known to have become another. */
  isRemoved?: boolean;
  /** It is told only if no other change accounts for uses of its name. */
  isLastResort?: boolean;
  /** Its own side is known to have no use left. */
  isSettled?: boolean;
  /** A broken use needs no support from the other side of a merge. Without this, each one stands by itself. */
  isSure?(use: Use, files: SearchedFiles): boolean;
  brokenUsesIn(files: SearchedFiles): Promise<Use[]> | Use[];
}
