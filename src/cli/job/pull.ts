import { type Reviewed, syncPull } from "../../bot/sync.js";
import type { PullFlags } from "../arguments.js";
import { connect } from "../connect/connect.js";
import { type Io, paletteOf, printLine, printLines, tell } from "../io.js";
import { DryRun } from "./dry-run.js";
import { ownNeighbours } from "./neighbours.js";
import { botWith, persistently, UNTOUCHED } from "./run.js";

export async function reviewPull(io: Io, flags: PullFlags & { post?: boolean }): Promise<void> {
  const warn = (message: string): void => tell(io, `warning: ${message}`);
  const { pull, outcome, dryRun, writes } = await persistently(io, warn, async () => {
    const { client, token, pull } = await connect(io, flags);
    const dryRun = flags.post ? undefined : new DryRun(pull.url, paletteOf(io));
    const bot = await botWith(io, { client, token, warn });
    let reviewed: Reviewed | undefined;
    const outcome = await syncPull(bot, pull, { dryRun, onReviewed: (now) => (reviewed = now) });
    if (reviewed) {
      const section = await ownNeighbours(io, bot, reviewed, { post: !dryRun });
      if (section !== undefined && section !== reviewed.line && !pull.locked) dryRun?.noteNeighbours(section);
    }
    return { pull, outcome, dryRun, writes: client.writes };
  });
  if (dryRun?.lines.length) {
    await printLines(io, dryRun.lines);
    return tell(io, "Nothing was written. Add --post to write it.");
  }
  if (writes > 0) return printLine(io, `Updated ${pull.url}`);
  const obstacle = outcome !== "synced" ? UNTOUCHED[outcome] : pull.locked && "is locked";
  return printLine(io, `${pull.url} ${obstacle ? `${obstacle}, so nothing was written` : "is up to date"}.`);
}
