import { readBlobs } from "../../git/blobs.js";
import { originalPath } from "../../git/patch.js";
import { LIMITS } from "../../limits.js";
import { type Comparison, shared } from "../comparison.js";
import type { ChangedFile } from "../../report/model.js";
import { type Language, languageOf } from "./languages.js";
import type { Span } from "./literals.js";
import { trimSpace } from "../../report/words.js";

export interface SourceLine {
  file: ChangedFile;
  side: "old" | "new";
  line: number;
  text: string;
}

export type FileSide = Pick<SourceLine, "file" | "side">;

export function languageOfSide({ file, side }: FileSide): Language | undefined {
  return languageOf(side === "old" ? originalPath(file) : file.path);
}

interface Scan {
  /** Lines in which white space is content. */
  rigid: Set<number>;
  /** Lines that start inside a string or a comment. */
  quoted: Map<number, Span[2]>;
}

/** Knows where white space is certain to mean nothing. That takes the whole file, so files are loaded first. */
export class Spacing {
  /** By blob and language. */
  private readonly scans = new Map<string, Map<Language, Scan>>();

  constructor(private readonly comparison: Comparison) {}

  async load(sides: FileSide[]): Promise<void> {
    const { sandbox, pace } = this.comparison;
    const wanted = new Map<string, Set<Language>>();
    for (const side of sides) {
      const language = languageOfSide(side);
      if (language && !this.scanOf(side))
        wanted.set(blobOf(side), (wanted.get(blobOf(side)) ?? new Set<Language>()).add(language));
    }
    for await (const [oid, content] of readBlobs(sandbox.git, wanted.keys(), LIMITS.blobBytes)) {
      if (pace.due) await pace.rest();
      const byLanguage = this.scans.get(oid) ?? new Map<Language, Scan>();
      if (hasOverlongLine(content)) continue;
      for (const language of wanted.get(oid)!)
        byLanguage.set(language, scan(content.toString("latin1"), language));
      this.scans.set(oid, byLanguage);
    }
  }

  isFreeBlank(source: SourceLine): boolean {
    return trimSpace(source.text) === "" && this.isFree(source);
  }

  /** The lines differ only in white space that carries no meaning. */
  areEquivalent(one: SourceLine, other: SourceLine): boolean {
    if (!this.isFree(one) || !this.isFree(other)) return false;
    const keepIndent = [one, other].some((source) => languageOfSide(source)?.indentationMatters);
    return trimSpace(one.text, keepIndent) === trimSpace(other.text, keepIndent);
  }

  /** The lines are not both code, both in strings or both in comments. */
  differInRole(one: SourceLine, other: SourceLine): boolean {
    const [scan, otherScan] = [this.scanOf(one), this.scanOf(other)];
    return (
      scan !== undefined &&
      otherScan !== undefined &&
      scan.quoted.get(one.line) !== otherScan.quoted.get(other.line)
    );
  }

  private isFree(source: SourceLine): boolean {
    // Space after a backslash or an interpreter's name changes what it does.
    return this.scanOf(source)?.rigid.has(source.line) === false && !/^\s*#!|\\[ \t]+\r?$/.test(source.text);
  }

  private scanOf(side: FileSide): Scan | undefined {
    const language = languageOfSide(side);
    return language && this.scans.get(blobOf(side))?.get(language);
  }
}

export const spacingOf = shared((comparison) => Promise.resolve(new Spacing(comparison)));

function blobOf({ file, side }: FileSide): string {
  return side === "old" ? file.oldOid : file.newOid;
}

/** A string that is never closed can cost the square of its line's length to scan. */
function hasOverlongLine(content: Buffer): boolean {
  for (let start = 0; start + LIMITS.lineLength < content.length;) {
    const end = content.lastIndexOf(0x0a, start + LIMITS.lineLength);
    if (end < start) return true;
    start = end + 1;
  }
  return false;
}

/** Each matches text in which a line's end ties it to the next line. */
const BINDING_LINE_ENDS = [
  // A blank line ends what a backslash continued, and indentation splits a word that it joined.
  /\\(?:(?<=\S\\)\r?\n|\r?\n(?=[ \t\r]*$))/gm,
  // A directive to a compiler or linter does not reach past a blank line.
  /\/[/*] ?(?:@ts-|[\w-]{1,30}-next-line|[\w-]{1,30}[- ]ignore|NOLINTNEXTLINE|go:|\+build).{0,200}\r?\n(?=[ \t\r]*$)/gm,
  // An interpreter or an encoding counts only at the top of a file.
  /^\s+#!|^\s*(?:#.*\r?\n\s*)?#.{0,80}coding[:=]/g,
];

function scan(source: string, language: Language): Scan {
  const spans: [start: number, end: number, kind?: Span[2]][] = [...language.literals(source)];
  for (const pattern of BINDING_LINE_ENDS)
    for (const { index, 0: text } of source.matchAll(pattern)) spans.push([index, index + text.length]);

  const found: Scan = { rigid: new Set(), quoted: new Map() };
  let line = 1;
  let lineEnd = source.indexOf("\n");
  for (const [start, end, kind] of spans.sort(([one], [other]) => one - other)) {
    for (; lineEnd >= 0 && lineEnd < end; lineEnd = source.indexOf("\n", lineEnd + 1), line++) {
      if (lineEnd >= start && kind !== "comment") found.rigid.add(line).add(line + 1);
      if (lineEnd >= start && kind) found.quoted.set(line + 1, kind);
    }
  }
  return found;
}
