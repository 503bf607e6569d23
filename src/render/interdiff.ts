import type { Interdiff } from "../report/model.js";
import { clip, code, commit, count, list, type Phrase, say, size } from "../phrase.js";
import { sizeOf } from "../git/diff.js";
import type { CommitPair } from "../git/range-diff.js";
import type { Links } from "./links.js";
import { bytesOf, fitted, folded, markdownOf, paragraphs } from "./markdown.js";
import { fittedPatch } from "./patch.js";

/** The interdiff in a few words of threedot's own. */
export function interdiffHeadline({ files, baseMoved, old, new: current }: Interdiff): string {
  if (files.length > 0) {
    const hunks = files.reduce((sum, file) => sum + file.hunks.length, 0);
    return `${hunks > 0 ? `${count(hunks, "hunk")} in ` : ""}${size(sizeOf(files))}${baseMoved ? "; the rest came from the base" : ""}`;
  }
  if (old.oid === current.oid) return "nothing changed";
  return baseMoved
    ? "a pure rebase or merge from the base; the change itself is the same"
    : "only the commits changed; the files are the same";
}

export function describeConflicted({ conflicted, files }: Interdiff): Phrase | undefined {
  if (conflicted.length === 0) return undefined;
  const differs = files.some(({ path }) => conflicted.includes(path));
  const outcome = differs
    ? "each line there starts with two signs, of which the first tells what changed in the patch"
    : "they change the same lines";
  return say`The old version conflicts with the new base in ${list(conflicted.map(code))}, so the two patches are compared instead: ${outcome}.`;
}

export function describePair({ status, old, new: current, subject }: CommitPair): Phrase {
  const ids =
    old && current && old !== current
      ? say`${commit(old)} → ${commit(current)}`
      : say`${commit(current ?? old ?? "")}`;
  return say`${status} ${ids} ${code(clip(subject, 72))}`;
}

export function renderInterdiff(result: Interdiff, title: string, bytes: number, links?: Links): string {
  const heading = `${title}: ${interdiffHeadline(result)}`;
  const conflicted = describeConflicted(result);
  const changed = result.commits.filter(({ status }) => status !== "same");
  if (result.files.length === 0)
    return [`${heading}.`, conflicted && markdownOf(conflicted)].filter(Boolean).join(" ");

  const generated = result.files.filter((file) => file.generated);
  const top = paragraphs(
    markdownOf(say`From ${commit(result.old.oid)} to ${commit(result.new.oid)}.`, links),
    fitted(
      changed.map((pair) => `- ${markdownOf(describePair(pair), links)}`),
      bytes / 4,
      "commit",
    ),
    conflicted && markdownOf(conflicted),
    generated.length > 0 &&
      markdownOf(
        say`Generated, and not shown: ${list(
          generated.map(({ path }) => code(path)),
          3,
        )}.`,
      ),
    result.partial.join(" "),
  );
  const shown = result.files.filter((file) => !file.generated);
  return folded(heading, paragraphs(top, shown.length > 0 && fittedPatch(shown, bytes - bytesOf(top) - 400)));
}
