import { lookBeside, readSummary } from "../../bot/neighbours/look.js";
import { ALONE, sectionOf, writeBeside } from "../../bot/neighbours/record.js";
import type { Reviewed } from "../../bot/sync.js";
import type { Bot } from "../../bot/workspace.js";
import { messageOf } from "../../errors.js";
import { Conversation } from "../../github/conversation.js";
import type { Io } from "../io.js";
import { persistently } from "./run.js";

/**
 * Follows a review that has no queue: compares its pull request, and with `post` changes that one's summary alone.
 * Gives the section, or nothing if the comparison failed, which is only worth a warning.
 */
export async function ownNeighbours(
  io: Io,
  bot: Bot,
  { pull, mayHaveNeighbours, line }: Reviewed,
  { post }: { post: boolean },
): Promise<string | undefined> {
  return persistently(io, bot.warn.bind(bot), async () => {
    const beside = mayHaveNeighbours ? (await lookBeside(bot, pull)).compared : ALONE;
    const section = sectionOf(beside, pull);
    if (post && (section || line))
      await writeBeside(new Conversation(bot.client, pull), pull, await readSummary(bot, pull), beside);
    return section;
  }).catch((error: unknown) => {
    io.signal.throwIfAborted();
    bot.warn(`The line on other open pull requests was not updated. ${messageOf(error)}`);
    return undefined;
  });
}
