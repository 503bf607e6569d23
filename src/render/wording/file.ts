import { languageOf } from "../../syntax/languages/index.js";
import type { NoteKind } from "../../report/report.js";
import type { ChangedFile } from "../../report/model.js";
import { code, count, type Phrase, say, short } from "../../phrase.js";
import { decode, MODES, NO_NEWLINE } from "../../git/patch.js";

const LARGE_BINARY = 2 ** 20;
function bytes(value: number): string {
  if (value < 1024) return `${value} B`;
  return value < 2 ** 20 ? `${(value / 1024).toFixed(1)} KiB` : `${(value / 2 ** 20).toFixed(1)} MiB`;
}

function beforeAndAfter(file: ChangedFile, before: string, after: string): string {
  return file.status === "A" ? after : file.status === "D" ? before : `${before} → ${after}`;
}

function kindOf(mode: string): string {
  return mode === MODES.symlink ? "symlink" : mode === MODES.submodule ? "submodule" : "file";
}

/** What happened to a file that deserves a look although its lines do not show it. */
export function hiddenChange(file: ChangedFile): Phrase | undefined {
  const { status, oldMode, newMode, oldOid, newOid } = file;
  const kind = kindOf(status === "D" ? oldMode : newMode);
  const target = file.hunks
    .flatMap(({ lines }) => (kind === "symlink" ? lines : []))
    .find((line) => line[0] === "+");
  const to = target ? say` to ${code(decode(target.slice(1).replace(NO_NEWLINE, "")))}` : [];
  if (status === "T") return say`${kindOf(oldMode)} became a ${kind}${to}`;
  if (kind === "symlink") return say`symlink${to}`;
  if (kind === "submodule")
    return say`submodule ${code(beforeAndAfter(file, short(oldOid), short(newOid)))}${file.goesBack ? ", which goes back to a commit that the base has left" : ""}`;

  const facts: string[] = [];
  if (file.editedByHand) facts.push("marked DO NOT EDIT, but changed alone: edited by hand?");
  if (newMode === MODES.executable && oldMode !== newMode)
    facts.push(status === "A" ? "executable" : "made executable");
  if (oldMode === MODES.executable && oldMode !== newMode && status !== "D")
    facts.push("no longer executable");
  // One NUL byte is enough to hide every edit to a source file.
  if (
    file.bytes &&
    oldOid !== newOid &&
    status !== "D" &&
    (file.lfs || !file.generated) &&
    languageOf(file.path)
  )
    facts.push("source that git takes for binary, so its edits are not shown");
  if (file.bytes && oldOid !== newOid && Math.max(file.bytes.before, file.bytes.after) >= LARGE_BINARY) {
    facts.push(`large binary, ${beforeAndAfter(file, bytes(file.bytes.before), bytes(file.bytes.after))}`);
  }
  return facts.length > 0 ? [facts.join(", ")] : undefined;
}

/** What the table calls a finding of each kind. */
const FINDINGS: Record<NoteKind, string | undefined> = {
  conflict: "conflicts",
  "conflict-marker": "conflict marker",
  "merge-edit": "edited in a merge",
  "base-changed": "also changed on the base",
  repeated: "odd one out",
  "semantic-conflict": "breaks when merged",
  "broken-reference": "leaves a use broken",
  undoes: "undoes a commit",
  leftover: "old text remains",
  reordered: "reordered",
  moved: "moved, with another meaning",
  whitespace: undefined,
  "on-base": undefined,
  callers: undefined,
  origin: undefined,
};

/** A few words on a file, for its row in a table. */
export function remarksOn(file: ChangedFile, toRead: number): Phrase {
  const changed = (file.additions ?? 0) + (file.deletions ?? 0);
  const hidden = hiddenChange(file);
  const findings = file.hunks.flatMap(({ notes }) => notes.filter(({ weight }) => weight === "finding"));
  const remarks = [
    ...new Set(findings.map(({ kind }) => FINDINGS[kind])),
    hidden,
    file.bytes &&
      !hidden &&
      `binary, ${beforeAndAfter(file, bytes(file.bytes.before), bytes(file.bytes.after))}`,
    file.additions === 0 && changed === 0 && (file.status === "A" || file.status === "D") && "empty",
    file.similarity !== undefined &&
      (file.oldOid === file.newOid ? "only renamed" : !file.lfs && `${file.similarity}% similar`),
    file.generated
      ? file.lfs
        ? "in Git LFS"
        : "generated"
      : toRead < changed && (toRead === 0 ? "nothing to read" : `${count(toRead, "line")} to read`),
  ];
  return remarks.flatMap((remark) => (remark ? [" · ", remark].flat() : [])).slice(1);
}
