import { Conversation } from "../github/conversation.js";
import { unless } from "../github/errors.js";
import { threadStates } from "../github/thread-states.js";
import type { InheritedFile } from "../settings/inheritance.js";
import { type Computation, computeHere, type InputOf, type ResultOf } from "./computations.js";
import { CutShort } from "./isolation/limits.js";
import { readPatiently } from "./inherited-settings.js";
import type { Services } from "./scene.js";
import type { Bot, Workspace } from "./workspace.js";

/** Runs a computation in the bot's pool, where it may be `CutShort`, or with no pool, in this process. */
export function compute<Name extends Computation>(
  bot: Bot,
  workspace: Workspace,
  name: Name,
  input: InputOf<Name>,
  onAnalysis?: Services["onAnalysis"],
): Promise<ResultOf<Name>> {
  const order = { name, input, fetched: workspace.fetched };
  const { repository } = workspace.mirror;
  const services = servicesOf(bot, workspace);
  if (!bot.pool) return computeHere(order, repository, { ...services, onAnalysis });
  return bot.pool.compute(order, repository, services).catch((error: unknown) => {
    if (error instanceof CutShort) bot.onCutShort?.(error);
    throw error;
  });
}

export function servicesOf(bot: Bot, { mirror, fetched: { pull } }: Workspace): Services {
  const inherited = new Map<string, InheritedFile>();
  return {
    obtain: (oid) => mirror.obtain(oid),
    async readInherited(address) {
      const file = await readPatiently(bot, address);
      if (!file || "failure" in file) return file;
      inherited.set(JSON.stringify(address), file);
      return { path: file.path, content: file.content };
    },
    mayQuoteInherited: async (address) =>
      (await inherited.get(JSON.stringify(address))?.mayBeQuoted()) ?? false,
    async resolvedComments() {
      const states = await threadStates(bot.client, pull).catch(unless(403, 404, 422));
      return new Set([...(states ?? [])].filter(([, { isResolved }]) => isResolved).map(([id]) => id));
    },
    async lastReviewedBy(login) {
      const reviews = await new Conversation(bot.client, pull).reviews();
      return reviews.findLast(({ author, submitted }) => submitted && author === login)?.commit ?? undefined;
    },
  };
}
