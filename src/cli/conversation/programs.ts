import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { ThreedotError } from "../../errors.js";
import type { Io } from "../io.js";

/** A browser that is still running after this long has started, and is left to itself. */
const BROWSER_START_MS = 1500;

/** The user's `command` may have flags of its own. `argument` never passes through the shell's parser. */
function start(
  { env, cwd }: Io,
  command: string,
  argument: string,
  stdio: "inherit" | "ignore",
): ChildProcess {
  const options = { cwd, stdio, env: { ...env, THREEDOT_ARGUMENT: argument } };
  const variable = process.platform === "win32" ? "%THREEDOT_ARGUMENT%" : "$THREEDOT_ARGUMENT";
  return spawn(`${command} "${variable}"`, { ...options, shell: true });
}

export async function openInEditor(io: Io, editor: string, file: string): Promise<void> {
  // The editor has the terminal, and takes an interrupt as a key.
  io.onInterrupt(() => undefined);
  const [status] = (await once(start(io, editor, file, "inherit"), "exit").finally(() =>
    io.onInterrupt(undefined),
  )) as [number | null];
  if (status === 0) return;
  throw new ThreedotError("editor", `The editor (${editor}) failed, so nothing was posted. Check $EDITOR.`);
}

export async function openInBrowser(io: Io, url: string): Promise<void> {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: 'start ""' };
  const chosen = io.env.BROWSER;
  // The user's own choice may be a browser that runs in the terminal.
  const browser = start(
    io,
    chosen || (openers[process.platform] ?? "xdg-open"),
    url,
    chosen ? "inherit" : "ignore",
  );
  const exited = once(browser, "exit") as Promise<[number | null]>;
  const [status] = await (chosen
    ? exited
    : Promise.race([exited, sleep(BROWSER_START_MS, [0], { ref: false })]));
  browser.unref();
  if (status === 0) return;
  throw new ThreedotError("browser", `No browser could open ${url}. Set $BROWSER, or use --print.`);
}
