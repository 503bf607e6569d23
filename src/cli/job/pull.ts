import { syncPull } from "../../bot/sync.js";
import type { PullFlags } from "../arguments.js";
import { connect } from "../connect/connect.js";
import { type Io, paletteOf, printLine, printLines, tell } from "../io.js";
import { DryRun } from "./dry-run.js";
import { botWith, persistently, UNTOUCHED } from "./run.js";

export async function reviewPull(io: Io, flags: PullFlags & { post?: boolean }): Promise<void> {
  const warn = (message: string): void => tell(io, `warning: ${message}`);
  const { pull, outcome, dryRun } = await persistently(io, warn, async () => {
    const { client, token, pull } = await connect(io, flags);
    const dryRun = flags.post ? undefined : new DryRun(pull.url, paletteOf(io));
    return {
      pull,
      dryRun,
      outcome: await syncPull(await botWith(io, { client, token, warn }), pull, { dryRun }),
    };
  });
  if (dryRun?.lines.length) {
    await printLines(io, dryRun.lines);
    return tell(io, "Nothing was written. Add --post to write it.");
  }
  const state =
    outcome !== "synced"
      ? `${UNTOUCHED[outcome]}, so nothing was written`
      : pull.locked
        ? "is locked, so nothing was written"
        : "is up to date";
  return printLine(io, `${pull.url} ${state}.`);
}
