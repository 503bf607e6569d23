import { noDivergence } from "../git/history.js";
import type { FilePatch } from "../git/patch.js";
import type { Sandbox } from "../git/sandbox.js";
import { DEFAULT_SETTINGS } from "../settings/settings.js";
import type { Comparison } from "./comparison.js";
import { toChangedFiles } from "./files/changed-files.js";

/**
 * For the rules that read code and no history, given the patch from the merge base to the head. It starts no git
 * process, which counts where there is one for each of many branches. No file is taken for generated.
 */
export function compareCode(
  sandbox: Sandbox,
  { from, base, head }: Record<"from" | "base" | "head", string>,
  patch: FilePatch[],
): Comparison {
  const mergeBases = [from];
  return {
    sandbox,
    base: { name: base, oid: base },
    head: { name: head, oid: head },
    from,
    mergeBases,
    direct: false,
    files: Promise.resolve(toChangedFiles(patch, () => false)),
    history: Promise.resolve({ ...noDivergence(), mergeBases }),
    surroundings: Promise.resolve({
      candidateBases: [],
      formerBaseTips: [],
      formerTipsWerePublished: false,
      repair: { prepare: [], base },
    }),
    settings: DEFAULT_SETTINGS,
    mayBlame: false,
    partial: new Set(),
    repeatedEdits: [],
    alikeEdits: [],
    moves: [],
    rulesRun: [],
    crashes: [],
  };
}
