import { ThreedotError, usageError } from "../../errors.js";
import { GitError } from "../../git/run.js";
import { nameCommits } from "../../git/sandbox.js";
import { Conversation } from "../../github/conversation.js";
import { getPull, hasWriteAccess, type Pull, type PullAddress } from "../../github/pulls.js";
import { BODY_BYTES, codeSpan, fence, linked, paragraphs } from "../../render/markdown.js";
import { withMarker } from "../markers.js";
import { ownOf } from "../posted.js";
import { rulesOf } from "../rules.js";
import { type Bot, withWorkspace, type Workspace } from "../workspace.js";
import { blameCommand } from "./blame.js";
import type { CommandContext } from "./context.js";
import { diffCommand } from "./diff.js";
import { type Command, parseCommand } from "./parse.js";
import { showCommand } from "./show.js";
import { sinceCommand } from "./since.js";

const COMMANDS = new Map([
  ["diff", diffCommand],
  ["since", sinceCommand],
  ["show", showCommand],
  ["blame", blameCommand],
]);

const HELP = `| Command | Does |
|-|-|
| \`/threedot\` | Refreshes the summary and comments |
| \`/threedot diff RANGE [-- path…]\` | Numstat and patch of \`A...B\`, \`A..B\` or \`A B\` |
| \`/threedot since [REV]\` | What the author changed since \`REV\`, or since your last review |
| \`/threedot show REV[:PATH[#L1-L9]]\` | A file, tree, commit or tag |
| \`/threedot blame PATH#L1-L9\` | The commit that last changed each line |
| \`/threedot help\` | This table |

\`HEAD\` is this pull request's head.`;

export interface CommandHooks {
  /** False when this person has given too many commands of late. */
  admit(author: string): Promise<boolean>;
  refresh(): Promise<void>;
  /** Why the command has failed for good. It is then not run again, and this is its reply. */
  failure?: string | undefined;
}

/** Gives a comment's command its one reply. Resolves to a word on what happened, for the log. */
export async function answerCommand(
  bot: Bot,
  address: PullAddress,
  commentId: number,
  hooks: CommandHooks,
): Promise<string> {
  const pull = await getPull(bot.client, address);
  if (pull.locked || pull.repository.archived) return "read-only";
  const conversation = new Conversation(bot.client, pull);
  const comments = await conversation.comments();
  const [reply, ...twins] = ownOf(comments, bot.login, "reply").filter(
    ({ marker }) => marker.to === commentId,
  );
  for (const { id } of twins) await conversation.deleteComment(id);
  if (reply) return "answered before";

  const request = comments.find(({ id }) => id === commentId);
  const command = request && !request.author.endsWith("[bot]") ? parseCommand(request.body) : undefined;
  if (!request || !command) return "no command";
  if (request.author !== pull.author && !(await hasWriteAccess(bot.client, pull, request.author)))
    return "not allowed";
  if (!(await hooks.admit(request.author))) return "too many commands";

  const text = await respond(bot, command, hooks, { pull, conversation, request, bytes: BODY_BYTES });
  await conversation.createComment(
    withMarker(
      "reply",
      { to: commentId },
      paragraphs(text, `<sub>${linked("In reply to this command", request.url)}</sub>`),
    ),
  );
  return "answered";
}

async function respond(
  bot: Bot,
  { name, args }: Command,
  hooks: CommandHooks,
  context: Omit<CommandContext, "workspace" | "rules">,
): Promise<string> {
  const { pull } = context;
  if (hooks.failure !== undefined) return refusal(hooks.failure);
  if (name === "") {
    if (!pull.open) return "This pull request is closed, so its summary stays as it is.";
    await hooks.refresh();
    return "Looking again. The summary is edited in place if anything has changed.";
  }
  const run = COMMANDS.get(name);
  if (!run) return paragraphs(name !== "help" && `There is no command ${codeSpan(name)}.`, HELP);

  const work = async (workspace: Workspace): Promise<string> => {
    nameCommits(workspace.sandbox, pull.headOid, namesIn(workspace, pull));
    const rules = await rulesOf(bot, pull, workspace);
    return run({ ...context, workspace, rules }, args).catch((error: unknown) => {
      // What a person typed must not be taken for damage to the cache.
      throw error instanceof GitError ? usageError(error.message) : error;
    });
  };
  return withWorkspace(bot, pull, work, ["refs/tags/*"]).catch((error: unknown) => {
    if (!(error instanceof ThreedotError)) throw error;
    return refusal(error.message.replace(", or fetch it with git fetch", ""));
  });
}

function refusal(reason: string): string {
  return paragraphs("That did not work:", fence(reason.slice(0, 2000)));
}

/** The repository's refs, also as a clone would name them, and a fork's branch under its own name. */
function namesIn({ refs }: Workspace, pull: Pull): Map<string, string> {
  const names = new Map([[`refs/heads/${pull.headBranch}`, pull.headOid]]);
  for (const [ref, oid] of refs) {
    // Which other pull requests the cache has seen is chance.
    if (ref.startsWith("refs/pull/") && !ref.startsWith(`refs/pull/${pull.number}/`)) continue;
    names.set(ref, oid).set(ref.replace(/^refs\/heads\//, "refs/remotes/origin/"), oid);
  }
  return names;
}
