import { decode, type FilePatch, NO_NEWLINE, type PatchHunk, type Status } from "./patch.js";

export interface ParsedDiff {
  /** The line with which `diff-tree --stdin` announces each diff. */
  heading: string;
  files: FilePatch[];
}

const HUNK_HEADER = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@ ?(.*)$/s;
const HEADING = /^[0-9a-f]{40}/;

/**
 * Reads `git diff -z --raw`, with `--numstat` or `-p`, in chunks of any size. Paths come from the raw records, and
 * patch sections follow them in order, so no quoted header is ever parsed.
 */
export class PatchParser {
  readonly diffs: ParsedDiff[] = [];
  /** True once the records of the current diff are complete and its patch has begun. */
  inPatch = false;
  changedLines = 0;

  private pending: string[] = [];
  private files: FilePatch[] = [];
  private fields: string[] = [];
  private counted = 0;
  private sectionIndex = -1;
  private secondSectionDue = false;
  private hunk: PatchHunk | undefined;
  private oldLeft = 0;
  private newLeft = 0;

  push(chunk: Buffer): void {
    const piece = chunk.toString("latin1");
    this.pending.push(piece);
    // Joining only when a record can end keeps one huge line from costing quadratic time.
    if (!piece.includes("\n") && (this.inHunk() || !piece.includes("\0"))) return;
    const text = this.pending.join("");
    let at = 0;
    for (let end = this.endOf(text, at); end >= 0; end = this.endOf(text, at)) {
      this.take(text.slice(at, end));
      at = end + 1;
    }
    this.pending = at < text.length ? [text.slice(at)] : [];
  }

  /** How many of the current diff's files have all of their hunks. */
  get filesRead(): number {
    return Math.max(this.sectionIndex, 0);
  }

  /** Drops the hunks of the file being read, which would be incomplete if the stream stopped here. */
  dropOpenFile(): void {
    const file = this.files[this.sectionIndex];
    if (file && this.inPatch) file.hunks = [];
  }

  finish(): void {
    if (this.pending.length > 0 || this.fields.length > 0 || this.inHunk()) {
      throw new Error("git's diff ended in the middle of a record");
    }
  }

  private inHunk(): boolean {
    return this.oldLeft > 0 || this.newLeft > 0;
  }

  private atHeading(start: string): boolean {
    return this.fields.length === 0 && HEADING.test(start);
  }

  private endOf(text: string, at: number): number {
    if (this.inHunk()) return text.indexOf("\n", at);
    if (!this.atHeading(text.slice(at, at + 40))) return text.indexOf(this.inPatch ? "\n" : "\0", at);
    const length = text.slice(at, at + 200).search(/[\0\n]/);
    return length < 0 ? -1 : at + length;
  }

  private take(record: string): void {
    if (this.inHunk()) this.takeHunkLine(record);
    else if (this.atHeading(record)) this.startDiff(record);
    else if (this.inPatch) this.takePatchHeader(record);
    else if (record === "" && this.fields.length === 0) this.inPatch = true;
    else this.takeField(record);
  }

  private startDiff(heading: string): void {
    this.files = [];
    this.diffs.push({ heading, files: this.files });
    this.inPatch = false;
    this.counted = 0;
    this.sectionIndex = -1;
  }

  /** A record is followed by its path, or for a rename by two. */
  private takeField(field: string): void {
    if (this.diffs.length === 0) this.startDiff("");
    this.fields.push(field);
    const taken = this.fields[0]!.startsWith(":") ? this.takeFile(this.fields) : this.takeCounts(this.fields);
    if (taken) this.fields = [];
  }

  // No destructuring here: a base that has moved far brings thousands of records before anything is optimised.
  private takeFile(fields: string[]): boolean {
    if (fields.length < 2) return false;
    const words = fields[0]!.slice(1).split(" ");
    const status = words[4]![0] as Status;
    if (status === "R" && fields.length < 3) return false;
    const file: FilePatch = {
      path: decode(fields.at(-1)!),
      status,
      oldMode: words[0]!,
      newMode: words[1]!,
      oldOid: words[2]!,
      newOid: words[3]!,
      additions: 0,
      deletions: 0,
      hunks: [],
    };
    if (status === "R")
      Object.assign(file, { oldPath: decode(fields[1]!), similarity: Number(words[4]!.slice(1)) });
    this.files.push(file);
    return true;
  }

  private takeCounts([record = "", ...paths]: string[]): boolean {
    const [prefix = "", additions, deletions] = /^(\d+|-)\t(\d+|-)\t/.exec(record) ?? [];
    if (prefix === record && paths.length < 2) return false;
    const file = this.files[this.counted++];
    if (!file || !prefix) throw new Error("git's diff has a count that belongs to no file");
    file.additions = additions === "-" ? null : Number(additions);
    file.deletions = deletions === "-" ? null : Number(deletions);
    return true;
  }

  private takePatchHeader(line: string): void {
    if (line.startsWith("diff --git ")) {
      // A type change prints a deletion and then an addition for its one record.
      if (!this.secondSectionDue) this.sectionIndex++;
      this.secondSectionDue = !this.secondSectionDue && this.files[this.sectionIndex]?.status === "T";
    } else if (line.startsWith("Binary files ")) {
      Object.assign(this.files[this.sectionIndex]!, { additions: null, deletions: null });
    } else if (line.startsWith("\\")) {
      this.takeHunkLine(line);
    } else if (line.startsWith("@@")) {
      const [, oldStart, oldLines = 1, newStart, newLines = 1, section = ""] = HUNK_HEADER.exec(line) ?? [];
      const file = this.files[this.sectionIndex];
      if (!file || !oldStart) throw new Error("git's diff has a hunk that belongs to no file");
      this.oldLeft = Number(oldLines);
      this.newLeft = Number(newLines);
      this.hunk = {
        oldStart: Number(oldStart),
        oldLines: this.oldLeft,
        newStart: Number(newStart),
        newLines: this.newLeft,
        section: decode(section),
        lines: [],
      };
      file.hunks.push(this.hunk);
    }
  }

  private takeHunkLine(line: string): void {
    const { lines } = this.hunk!;
    const sign = line[0];
    if (sign === "\\") {
      lines[lines.length - 1] += NO_NEWLINE;
      return;
    }
    if (sign !== "+") this.oldLeft--;
    if (sign !== "-") this.newLeft--;
    lines.push(line);
    if (sign === " ") return;
    this.changedLines++;
    const file = this.files[this.sectionIndex]!;
    if (sign === "+") file.additions!++;
    else file.deletions!++;
  }
}
