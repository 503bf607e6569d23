import { readBlobs } from "../../git/blobs.js";
import { LIMITS } from "../../limits.js";
import { count, number } from "../../phrase.js";
import { started } from "../../started.js";
import { languageOf } from "../../syntax/languages/index.js";
import { anyOf, type Focus, type Parsing, prepareParsing, type Source } from "../../syntax/source.js";
import type { Comparison } from "../comparison.js";

/** One version of one file. */
export interface Blob {
  path: string;
  oid: string;
  /** The lines that are changed. */
  lines?: Focus["lines"];
}

/** Few, so that a large change takes turns with the others that a server is reviewing. */
const PARSED_AT_ONCE = 6;

/** What has been asked of a blob so far. */
interface Entry {
  lines: Focus["lines"];
  source?: Source | undefined;
}

const mebibytes = (bytes: number): string => `${bytes / 2 ** 20} MiB`;

/** Parses each version of a file once, within the limits of one report. */
export class Reader {
  private readonly entries = new Map<string, Entry>();
  private readonly skipped = new Map<string, Set<string>>();
  private bytes = 0;
  private ms = 0;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly comparison: Comparison) {}

  /**
   * Gives nothing for a file that has no grammar or is past a limit, which the last reach first. Every use of
   * `names` is in the trees.
   */
  load(blobs: Blob[], names: string[] = []): Promise<(Source | undefined)[]> {
    return Promise.all(this.loadEach(blobs, names));
  }

  /** The same, for a caller that can work on some while the others are being parsed. */
  loadEach(blobs: Blob[], names: string[] = []): Promise<Source | undefined>[] {
    const listeners = new Map<string, () => void>();
    const loading = this.turn.then(() => this.parseAll(blobs, anyOf(names), (key) => listeners.get(key)?.()));
    this.turn = started(loading);
    const results = new Map<string, Promise<Source | undefined>>();
    for (const key of new Set(blobs.map(keyOf))) {
      const result = new Promise<Source | undefined>((resolve, reject) => {
        const give = (): void => resolve(this.entries.get(key)?.source);
        listeners.set(key, give);
        loading.then(give, reject);
      });
      results.set(key, started(result));
    }
    return blobs.map((blob) => results.get(keyOf(blob))!);
  }

  /** By object id, the blobs that have no tree yet, or one that lacks some of what is wanted. */
  private lacking(blobs: Blob[], names: RegExp): Map<string, Blob[]> {
    const waiting = new Map<string, Blob[]>();
    for (const blob of blobs) {
      const [known, language] = [this.entries.get(keyOf(blob)), languageOf(blob.path)];
      const lacksSome =
        language?.bodiesIn && known?.source && (blob.lines || known.source.hiddenUseOf(names) !== undefined);
      if (!language || (known && !lacksSome)) continue;
      this.entries.set(keyOf(blob), { lines: [...(known?.lines ?? []), ...(blob.lines ?? [])] });
      waiting.set(blob.oid, [...(waiting.get(blob.oid) ?? []), blob]);
    }
    return waiting;
  }

  private async parseAll(blobs: Blob[], names: RegExp, onParsed: (key: string) => void): Promise<void> {
    const waiting = this.lacking(blobs, names);
    const deadline = performance.now() + LIMITS.parseMs - this.ms;
    const { files } = this.comparison;
    const mostBytes = (await files).length > LIMITS.hugeFiles ? LIMITS.hugeParseBytes : LIMITS.parseBytes;
    const running: Promise<void>[] = [];
    let limit: string | undefined;
    for await (const [oid, content] of readBlobs(
      this.comparison.sandbox.git,
      waiting.keys(),
      LIMITS.parseFileBytes,
    )) {
      const parsings = waiting.get(oid)!.map((blob) => {
        const focus = { lines: this.entries.get(keyOf(blob))!.lines, names };
        return { blob, parsing: prepareParsing(blob.path, languageOf(blob.path)!, content, focus) };
      });
      if ((this.bytes += parsings[0]!.parsing.length) > mostBytes)
        limit = `${mebibytes(mostBytes)} of code in all`;
      else if (performance.now() > deadline) limit = `${LIMITS.parseMs / 1000} s of parsing in all`;
      if (limit) break;
      for (const { blob, parsing } of parsings)
        running.push(this.parse(blob, parsing).then(() => onParsed(keyOf(blob))));
      waiting.delete(oid);
      while (running.length >= PARSED_AT_ONCE) await running.shift();
    }
    await Promise.all(running);
    this.ms = performance.now() - deadline + LIMITS.parseMs;
    const left = [...waiting.values()].flat().map(({ path }) => path);
    if (left.length > 0)
      this.skip(left, `past the limit of ${limit ?? `${mebibytes(LIMITS.parseFileBytes)} for a file`}`);
  }

  private async parse(blob: Blob, parsing: Parsing): Promise<void> {
    const source = await parsing.run();
    if (typeof source !== "string") return void (this.entries.get(keyOf(blob))!.source = source);
    const reasons = {
      "too-deep": `past the limit of ${number(LIMITS.syntaxDepth)} levels of nesting`,
      "too-slow": `past the limit of ${LIMITS.parseFileMs / 1000} s for a file`,
      "not-utf-8": "not UTF-8",
      failed: "the parser stopped",
    };
    this.skip([blob.path], reasons[source]);
  }

  private skip(more: string[], reason: string): void {
    const paths = this.skipped.get(reason) ?? new Set<string>();
    const message = (): string => `No names or proofs in ${count(paths.size, "file")}: ${reason}.`;
    this.comparison.partial.delete(message());
    for (const path of more) paths.add(path);
    this.skipped.set(reason, paths);
    this.comparison.partial.add(message());
  }
}

const keyOf = ({ path, oid }: Blob): string => `${oid} ${path}`;

const readers = new WeakMap<Comparison["partial"], Reader>();

/** The base's side of a comparison shares the head's reader, and so its limits and its trees. */
export function readerOf(comparison: Comparison): Reader {
  if (!readers.has(comparison.partial)) readers.set(comparison.partial, new Reader(comparison));
  return readers.get(comparison.partial)!;
}
