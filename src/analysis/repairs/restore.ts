import { replay, throwawayCommits } from "../../git/merge.js";
import type { Comparison } from "../comparison.js";
import type { MergeEdits } from "../history/merges/merge-edits.js";
import { commitWord, shellWord } from "./commands.js";
import type { Repair } from "./rebuild.js";
import { conflictedPaths } from "./rehearsal.js";

/** Naming more would make the command too long to read. */
const MOST_RESTORED_FILES = 50;
/** Whatever the user's config says, the patch must apply. */
const PLAIN_PATCH =
  "--format= --binary -U3 --no-color --no-textconv --no-relative --src-prefix=a/ --dst-prefix=b/";

/** Only dropped work has a repair. Whether any other edit was meant is for its author to say. */
export async function restoreDropped(
  comparison: Comparison,
  findings: MergeEdits[],
): Promise<Repair | undefined> {
  const { sandbox, head } = comparison;
  const drops = findings.filter(({ dropped }) => dropped.length > 0).reverse();
  if (drops.length === 0) return undefined;
  const commands = drops.flatMap(commandsFor);

  const ontoTree = (await comparison.history).byOid.get(head.oid)!.tree;
  const restored = await throwawayCommits(
    sandbox,
    drops.map(({ merge, cleanTree }) => ({ parent: merge.oid, tree: cleanTree })),
  );
  const results = await replay(
    sandbox,
    drops.map(({ merge }, index) => ({ from: merge.oid, to: restored[index]!, ontoTree })),
  );
  for (const [index, { dropped }] of drops.entries()) {
    const paths = conflictedPaths(results[index]!).filter((path) =>
      dropped.some((edit) => edit.paths.includes(path)),
    );
    if (paths.length > 0) return { commands, stop: { paths } };
  }
  return { commands };
}

function commandsFor({ merge, dropped, holdsWork }: MergeEdits): string[] {
  const needsPaths = holdsWork || dropped.length <= MOST_RESTORED_FILES;
  const paths = needsPaths ? dropped.flatMap((edit) => edit.paths).map((path) => shellWord(`:/${path}`)) : [];
  const show = [`git show --remerge-diff ${PLAIN_PATCH}`, commitWord(merge.oid), "--", ...paths].join(" ");
  return [
    `${show} | git -C "$(git rev-parse --show-cdup)" apply --reverse --3way`,
    `git commit -m 'Restore what merge ${commitWord(merge.oid)} dropped'`,
  ];
}
