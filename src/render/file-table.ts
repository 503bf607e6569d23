import type { ChangedFile } from "../report/model.js";
import { count, number } from "../phrase.js";
import { sortedBy } from "../report/ranking.js";
import { isTranslation } from "../report/roles.js";
import { fileToRead } from "../report/tally.js";
import { sizeOf } from "../git/diff.js";
import { groupBy } from "../group-by.js";
import type { Links } from "./links.js";
import { codeSpan, fitted, linked, markdownOf, paragraphs, tableRow } from "./markdown.js";
import { describeNames } from "./wording/changes.js";
import { hiddenChange, remarksOn } from "./wording/file.js";

/** Up to this many files each get a row. Past it half as many do, and the others are rolled up by folder. */
export const MOST_FILE_ROWS = 30;
const MOST_FOLDER_ROWS = 15;
/** A third of the rows, so that no folder's total hides the bulk of the change. */
const LARGEST_SHOWN = 5;
/** More than these say the same thing in each language, and share a row. */
const MOST_TRANSLATION_ROWS = 3;
const BAR_WIDTH = 5;
const STATUS_WORDS: Record<string, string> = { A: " (new)", D: " (deleted)" };

interface Row {
  name: string;
  additions: number | null;
  deletions: number | null;
  remarks: string;
}

export function fileName({ path, oldPath }: ChangedFile, links?: Links): string {
  return `${oldPath === undefined ? "" : `${codeSpan(oldPath)} → `}${linked(codeSpan(path), links?.inDiff(path))}`;
}

const hasFinding = ({ hunks }: ChangedFile): boolean =>
  hunks.some(({ notes }) => notes.some(({ weight }) => weight === "finding"));

/** The largest files, and the first in reading order. */
function withOwnRows(files: ChangedFile[]): ChangedFile[] {
  const bySize = sortedBy(files, ({ additions, deletions }) => [-(additions ?? 0) - (deletions ?? 0)]);
  return [...new Set([...bySize.slice(0, LARGEST_SHOWN), ...files])].slice(0, MOST_FILE_ROWS / 2);
}

/** `files` come in reading order. */
export function fileTable(files: ChangedFile[], bytes: number, links?: Links): string {
  if (files.length === 0) return "";
  const translations = files.filter((file) => isTranslation(file.path) && !hasFinding(file));
  const together = new Set(translations.length > MOST_TRANSLATION_ROWS ? translations : []);
  const apart = files.filter((file) => !together.has(file));
  const own = new Set(apart.length <= MOST_FILE_ROWS ? apart : withOwnRows(apart));
  const rolledUp = apart.filter((file) => !own.has(file));
  const fileRow = (file: ChangedFile): Row => ({
    ...file,
    name: fileName(file, links) + (STATUS_WORDS[file.status] ?? ""),
    remarks: [describeNames(file), remarksOn(file, fileToRead(file))]
      .map((phrase) => markdownOf(phrase))
      .filter(Boolean)
      .join(" · "),
  });
  const rows = [...files.filter((file) => own.has(file)).map(fileRow), ...folderRows(rolledUp, fileRow)];
  if (together.size > 0)
    rows.push({ ...sizeOf(translations), name: count(together.size, "translation file"), remarks: "" });
  const largest = Math.max(...rows.map(({ additions, deletions }) => (additions ?? 0) + (deletions ?? 0)));
  const remarked = rows.some(({ remarks }) => remarks !== "");
  const line = (cells: string[]): string => tableRow(remarked ? cells : cells.slice(0, -1));
  const shown = (lines: number | null): string => (lines === null ? "-" : number(lines));
  const body = rows.map((row) =>
    line([row.name, shown(row.additions), shown(row.deletions), bar(row, largest), row.remarks]),
  );

  const hidden = [...rolledUp, ...together].flatMap((file) => {
    const change = hiddenChange(file);
    return change ? [`- ${codeSpan(file.path)}: ${markdownOf(change)}`] : [];
  });
  return paragraphs(
    `${line(["File", "Added", "Removed", "Size", "What changed"])}\n${line(["-", "-:", "-:", "-", "-"])}\n${fitted(body, bytes * 0.9, "row")}`,
    hidden.length > 0 && `Also worth a look:\n\n${fitted(hidden, bytes * 0.1, "more such file")}`,
  );
}

function bar({ additions, deletions }: Row, largest: number): string {
  const [added, removed] = [additions ?? 0, deletions ?? 0];
  const changed = added + removed;
  if (changed === 0) return "";
  // By square root, or one large file would flatten all the others.
  const scaled = Math.ceil(BAR_WIDTH * Math.sqrt(changed / Math.max(largest, 25)));
  // An even split needs an even width.
  const width =
    added === removed
      ? Math.max(scaled - (scaled % 2), 2)
      : Math.max(scaled, Number(added > 0) + Number(removed > 0));
  const green = Math.min(
    Math.max(Math.round((width * added) / changed), Number(added > 0)),
    width - Number(removed > 0),
  );
  return `<sub>${"🟩".repeat(green)}${"🟥".repeat(width - green)}</sub>`;
}

function byFolder(files: ChangedFile[], depth: number): Map<string, ChangedFile[]> {
  return groupBy(files, ({ path }) => `${path.split("/").slice(0, -1).slice(0, depth).join("/") || "."}/`);
}

function folderRows(files: ChangedFile[], fileRow: (file: ChangedFile) => Row): Row[] {
  let folders = byFolder(files, 1);
  for (let depth = 2; depth <= 5 && folders.size <= MOST_FOLDER_ROWS; depth++) {
    const deeper = byFolder(files, depth);
    if (deeper.size > MOST_FOLDER_ROWS && folders.size > 1) break;
    folders = deeper;
  }
  const row = (name: string, members: ChangedFile[]): Row & { toRead: number } => {
    const toRead = members.reduce((sum, file) => sum + fileToRead(file), 0);
    if (members.length === 1) return { ...fileRow(members[0]!), toRead };
    const { additions, deletions } = sizeOf(members);
    const remarks = toRead < additions + deletions ? `${count(toRead, "line")} to read` : "";
    return {
      name: `${count(members.length, "more file")} in ${name}`,
      additions,
      deletions,
      remarks,
      toRead,
    };
  };
  const sorted = [...folders]
    .map(([name, members]) => ({ ...row(codeSpan(name), members), members }))
    .sort((one, other) => other.toRead - one.toRead);
  const others = sorted.splice(MOST_FOLDER_ROWS);
  return others.length === 0
    ? sorted
    : [
        ...sorted,
        row(
          count(others.length, "other folder"),
          others.flatMap(({ members }) => members),
        ),
      ];
}
