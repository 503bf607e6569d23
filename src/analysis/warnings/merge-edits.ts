import type { Comparison } from "../comparison.js";
import { type FileEdit, findMergeEdits, type MergeEdits } from "../history/merge-edits.js";
import type { Warning } from "../model.js";
import { code, commit, count, list, type Phrase, say } from "../phrase.js";
import { commitWord, shellWord } from "../repairs.js";

const MOST_TOLD = 3;
const MOST_RESTORED_FILES = 50;
/** Whatever the user's config says, the patch must apply. */
const PLAIN_PATCH =
  "--format= --binary -U3 --no-color --no-textconv --no-relative --src-prefix=a/ --dst-prefix=b/";

export async function mergeEdits(comparison: Comparison): Promise<Warning | undefined> {
  const findings = await findMergeEdits(comparison);
  const serious = findings.filter(({ dropped, edited }) => dropped.length + edited.length > 0);
  const resolutions = findings.filter(({ resolved }) => resolved.length > 0);
  const first = serious[0] ?? resolutions[0];
  if (!first) return undefined;
  const look = say`${code(`git show --remerge-diff ${commitWord(first.merge.oid)}`)} shows how.`;

  if (serious.length === 0) {
    const paths = [...new Set(resolutions.flatMap(({ resolved }) => resolved))];
    const merges = list(
      resolutions.map(({ merge }) => commit(merge.oid)),
      MOST_TOLD,
    );
    const text = say`Conflicts in ${list(paths.map(code))} were resolved in ${merges}. ${look}`;
    return { code: "merge-edits", severity: "notice", text };
  }
  const more =
    serious.length > MOST_TOLD
      ? `There are edits in ${count(serious.length - MOST_TOLD, "more merge")}. `
      : "";
  return {
    code: "merge-edits",
    severity: "warning",
    text: say`${serious.slice(0, MOST_TOLD).flatMap(describe)}${more}${look}`,
    fix: restore(serious),
  };
}

function describe({ merge, dropped, edited }: MergeEdits): Phrase {
  const names = (edits: FileEdit[]): Phrase => list(edits.map(({ file }) => code(file.path)));
  const deeds = [
    ...(dropped.length > 0 ? [say`drops the merged side's changes to ${names(dropped)}`] : []),
    ...(edited.length > 0 ? [say`makes changes to ${names(edited)} that a clean merge would not`] : []),
  ];
  return say`Merge ${commit(merge.oid)} ${list(deeds)}. `;
}

/** Only dropped work has a repair. Whether any other edit was meant is for its author to say. */
function restore(findings: MergeEdits[]): string[] | undefined {
  const drops = findings.filter(({ dropped }) => dropped.length > 0).reverse();
  if (drops.length === 0) return undefined;
  return drops.flatMap(({ merge, dropped, edited, resolved }) => {
    const needsPaths = edited.length + resolved.length > 0 || dropped.length <= MOST_RESTORED_FILES;
    const paths = needsPaths
      ? dropped.flatMap((edit) => edit.paths).map((path) => shellWord(`:/${path}`))
      : [];
    const show = [`git show --remerge-diff ${PLAIN_PATCH}`, commitWord(merge.oid), "--", ...paths].join(" ");
    return [
      `${show} | git -C "$(git rev-parse --show-cdup)" apply --reverse --3way`,
      `git commit -m 'Restore what merge ${commitWord(merge.oid)} dropped'`,
    ];
  });
}
