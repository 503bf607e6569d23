import { readBlobs } from "../../git/blobs.js";
import { groupBy } from "../../group-by.js";
import { LIMITS } from "../../limits.js";
import { count, number } from "../../phrase.js";
import { Recent } from "../../recent.js";
import { started } from "../../started.js";
import { languageOf } from "../../syntax/languages/index.js";
import { type Lines, prepareParsing, type Unparsed } from "../../syntax/parse.js";
import type { Source } from "../../syntax/source.js";
import type { Comparison } from "../comparison.js";

/** One version of one file. */
export interface Blob {
  path: string;
  oid: string;
  /** Of a script: the extension that its `#!` line stands for. */
  extension?: string | undefined;
  /** The lines that are changed. The functions on them are parsed at once, and the others when a rule asks. */
  lines?: Lines;
}

/** Enough to keep the parser busy while this thread works on an earlier file. */
const PARSED_AT_ONCE = 16;
/** Of text. With its tree and what the rules have learnt of it, a file takes some twenty times its size. */
const REMEMBERED_BYTES = 8 * 2 ** 20;

/** A server sees most of a pull request's files again with each push, and with each push to its base. */
const remembered = new Recent<{ source: Source; parsedLength: number }>(REMEMBERED_BYTES);

const fileKeyOf = ({ path, oid }: Blob): string => `${oid} ${path}`;
const keyOf = (blob: Blob): string => `${fileKeyOf(blob)}\0${blob.lines?.join() ?? ""}`;
const mebibytes = (bytes: number): string => `${bytes / 2 ** 20} MiB`;

const REASONS: Record<Unparsed, () => string> = {
  "too-deep": () => `past the limit of ${number(LIMITS.syntaxDepth)} levels of nesting`,
  "too-hard": () => `past the limit of ${number(LIMITS.parseFileSteps)} steps of the parser`,
  "too-slow": () => `past the limit of ${LIMITS.parseFileMs / 1000} s for a file`,
  "not-utf-8": () => "not UTF-8",
  failed: () => "the parser stopped",
};

type Waiting = Blob & { give(source?: Source): void };

/** Parses each version of a file once, within the limits of one report. */
export class Reader {
  private readonly sources = new Map<string, Promise<Source | undefined>>();
  private readonly skipped = new Map<string, Set<string>>();
  /** Of the code that was asked for, whether or not its tree was remembered. */
  bytes = 0;
  private ms = 0;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly comparison: Comparison,
    /** Given this, it has a limit of its own, and parses only what that one has not. */
    private readonly main?: Reader,
  ) {}

  /** Gives nothing for a file that has no grammar or is past a limit, which the last reach first. */
  load(blobs: Blob[]): Promise<Source | undefined>[] {
    if (!this.main) return this.loadOwn(blobs);
    const known = Promise.all(blobs.map((blob) => this.main!.known(blob) ?? Promise.resolve(undefined)));
    const all = started(
      known.then((sources) => {
        const rest = this.loadOwn(blobs.filter((_, at) => !sources[at])).reverse();
        return sources.map((source) => source ?? rest.pop());
      }),
    );
    return blobs.map((_, at) => started(all.then((sources) => sources[at])));
  }

  private known(blob: Blob): Promise<Source | undefined> | undefined {
    return this.sources.get(blob.lines ? keyOf(blob) : fileKeyOf(blob));
  }

  private loadOwn(blobs: Blob[]): Promise<Source | undefined>[] {
    const waiting: Waiting[] = [];
    const loading = (this.turn = started(this.turn.then(() => this.parseAll(waiting))));
    return blobs.map((blob) => {
      let source = this.known(blob);
      if (source || !languageOf(blob.path, blob.extension)) return source ?? Promise.resolve(undefined);
      source = new Promise((give, fail) => {
        waiting.push({ ...blob, give });
        loading.then(() => give(undefined), fail);
      });
      this.sources.set(keyOf(blob), started(source)).set(fileKeyOf(blob), source);
      return source;
    });
  }

  whySkipped(path: string): string | undefined {
    return [...this.skipped].find(([, paths]) => paths.has(path))?.[0];
  }

  private async parseAll(blobs: Waiting[]): Promise<void> {
    const { files, sandbox } = this.comparison;
    const isHuge = (await files).length > LIMITS.hugeFiles;
    const mostBytes = this.main
      ? LIMITS.contestedParseBytes
      : isHuge
        ? LIMITS.hugeParseBytes
        : LIMITS.parseBytes;
    const scope = isHuge && !this.main ? ` for a change of over ${count(LIMITS.hugeFiles, "file")},` : " of";
    const deadline = performance.now() + LIMITS.parseMs - this.ms;
    const known = new Map(blobs.map((blob) => [blob, remembered.get(keyOf(blob))]));
    const byOid = groupBy(blobs, ({ oid }) => oid);
    const unread = new Set(blobs.flatMap((blob) => (known.get(blob) ? [] : blob.oid)));
    const contents = readBlobs(
      sandbox.git,
      [...byOid.keys()].filter((oid) => unread.has(oid)),
      LIMITS.parseFileBytes,
    );
    const running: Promise<void>[] = [];
    let next: [oid: string, content: Buffer] | undefined;
    try {
      for (const [oid, group] of byOid) {
        const isSpent = this.bytes > mostBytes || performance.now() > deadline;
        // A blob that is missing or too large is passed over, so the next may be a later one.
        if (unread.has(oid) && !isSpent) next ??= (await contents.next()).value ?? undefined;
        const content = next?.[0] === oid ? next[1] : undefined;
        if (content) next = undefined;
        for (const blob of group) {
          const old = known.get(blob);
          const parsing =
            !old &&
            content &&
            prepareParsing(blob.path, languageOf(blob.path, blob.extension)!, content, blob.lines ?? []);
          this.bytes += old ? old.parsedLength : parsing ? parsing.length : 0;
          if (this.bytes > mostBytes)
            this.skip(blob, `past the limit${scope} ${mebibytes(mostBytes)} of code in all`);
          else if (isSpent) this.skip(blob, `past the limit of ${LIMITS.parseMs / 1000} s of parsing in all`);
          else if (old) blob.give(old.source);
          else if (!parsing)
            this.skip(blob, `past the limit of ${mebibytes(LIMITS.parseFileBytes)} for a file`);
          else running.push(parsing.run().then((source) => this.keep(blob, source, parsing.length)));
        }
        while (running.length >= PARSED_AT_ONCE) await running.shift();
      }
    } finally {
      await contents.return();
    }
    await Promise.all(running);
    this.ms = performance.now() - deadline + LIMITS.parseMs;
  }

  private keep(blob: Waiting, source: Source | Unparsed, parsedLength: number): void {
    if (typeof source === "string") return this.skip(blob, REASONS[source]());
    remembered.set(keyOf(blob), { source, parsedLength }, source.text.length);
    blob.give(source);
  }

  private skip({ path }: Blob, reason: string): void {
    const paths = this.skipped.get(reason) ?? new Set<string>();
    const message = (): string => `No names or proofs in ${count(paths.size, "file")}: ${reason}.`;
    this.comparison.partial.delete(message());
    this.skipped.set(reason, paths.add(path));
    this.comparison.partial.add(message());
  }
}

const readers = new WeakMap<object, Reader>();

/** The base's side of a comparison shares the head's reader, and so its limits and its trees. */
export function readerOf(comparison: Comparison): Reader {
  const { partial, isContested } = comparison;
  if (!readers.has(partial)) readers.set(partial, new Reader(comparison));
  const shared = readers.get(partial)!;
  if (!isContested) return shared;
  if (!readers.has(shared)) readers.set(shared, new Reader(comparison, shared));
  return readers.get(shared)!;
}

export const bytesParsedFor = (comparison: Comparison): number =>
  readerOf({ ...comparison, isContested: false }).bytes +
  readerOf({ ...comparison, isContested: true }).bytes;
