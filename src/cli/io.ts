import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import type { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { codeOf } from "../errors.js";
import { type Palette, palette } from "../render/palette.js";
import { visibleText } from "../render/visible.js";
import type { Analysis } from "../report/model.js";

type Stream<Kind> = Kind & { isTTY?: boolean; columns?: number };

/** All that a command knows of the process that it runs in. */
export interface Io {
  cwd: string;
  env: NodeJS.ProcessEnv;
  stdin: Stream<Readable>;
  stdout: Stream<Writable>;
  stderr: Stream<Writable>;
  /** Aborted just before an interrupted process exits. */
  signal: AbortSignal;
  /** Hands the next interrupt to `handler` in place of exiting. `undefined` takes that back. */
  onInterrupt(handler: (() => void) | undefined): void;
  exitCode: number;
  /** What --color asked for. */
  color?: boolean | undefined;
}

function isClosedPipe(error: unknown): boolean {
  return ["EPIPE", "ERR_STREAM_PREMATURE_CLOSE", "ERR_STREAM_DESTROYED"].includes(String(codeOf(error)));
}

export function processIo(): Io {
  const controller = new AbortController();
  let handler: (() => void) | undefined;
  // Git runs in process groups of its own, which a signal from the terminal does not reach.
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(name, () => {
      if (handler) return handler();
      controller.abort();
      process.exit(128 + constants.signals[name]);
    });
  }
  // A reader that leaves early, as `head` does, is no error, whoever was writing.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error) => {
      if (!isClosedPipe(error) && stream.listenerCount("error") === 1) throw error;
    });
  }
  return {
    cwd: process.cwd(),
    env: process.env,
    // Opening standard input takes time, and most commands never read it.
    get stdin() {
      return process.stdin;
    },
    stdout: process.stdout,
    stderr: process.stderr,
    signal: controller.signal,
    onInterrupt: (next) => (handler = next),
    exitCode: 0,
  };
}

export type When = "auto" | "always" | "never" | boolean;

export function useColor(io: Io, when: When = "auto"): void {
  io.color = when === "auto" ? undefined : when === true || when === "always";
}

/** Colours for standard output, or none where they are not wanted. */
export function paletteOf({ env, stdout, color }: Io, wanted = true): Palette {
  return palette(wanted && (color ?? (stdout.isTTY === true && !env.NO_COLOR && env.TERM !== "dumb")));
}

export function tell({ stderr }: Io, message: string): void {
  stderr.write(`threedot: ${visibleText(message)}\n`);
}

export function tellCrash(io: Io, { rule, stack }: Analysis["crashes"][number]): void {
  tell(io, `warning: the rule "${rule}" crashed. Please report this:\n${stack}`);
}

/** Passes git's progress on to a terminal. The server writes some of it, so only its line ends may act. */
export function progressOf({ stderr }: Io): ((text: string) => void) | undefined {
  if (!stderr.isTTY) return undefined;
  return (text) => void stderr.write(text.replace(/[^\r\n]+/g, visibleText));
}

type Output = Iterable<string | Buffer> | AsyncIterable<string | Buffer>;

/** Writes through a pager on a terminal. A reader that leaves early, as `head` does, is no error. */
export async function print(io: Io, output: Output, { paged = true } = {}): Promise<void> {
  const command =
    paged && io.stdout.isTTY
      ? (io.env.THREEDOT_PAGER ?? io.env.PAGER ?? "command -v less >/dev/null && exec less || exec cat")
      : "";
  const pager = command
    ? spawn(command, { shell: true, stdio: ["pipe", "inherit", "inherit"], env: { LESS: "FRX", ...io.env } })
    : undefined;
  const closed = pager && once(pager, "close");
  // The pager has the terminal, and takes an interrupt as a key.
  if (pager) io.onInterrupt(() => undefined);
  try {
    await pipeline(output, pager?.stdin ?? io.stdout, { end: pager !== undefined });
  } catch (error) {
    if (!isClosedPipe(error)) throw error;
  } finally {
    await closed;
    if (pager) io.onInterrupt(undefined);
  }
}

const BATCH_LENGTH = 1 << 16;

export function printLines(io: Io, lines: Iterable<string>, options?: { paged?: boolean }): Promise<void> {
  function* batches(): Generator<string, void> {
    let batch = "";
    for (const line of lines) {
      batch += `${line}\n`;
      if (batch.length < BATCH_LENGTH) continue;
      yield batch;
      batch = "";
    }
    if (batch !== "") yield batch;
  }
  return print(io, batches(), options);
}

export function printLine(io: Io, line: string): Promise<void> {
  return printLines(io, [line], { paged: false });
}

/** Indented only on a terminal: for a program, indentation would triple a large report. */
export function printJson(io: Io, value: object): Promise<void> {
  const json = JSON.stringify(value, null, io.stdout.isTTY ? 2 : 0);
  // JSON escapes the low control characters itself, but not the high ones that a terminal also obeys.
  return print(
    io,
    [json.replace(/[\x7f-\x9f]/g, (char) => `\\u00${char.charCodeAt(0).toString(16)}`), "\n"],
    { paged: false },
  );
}
