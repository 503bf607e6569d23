import { ThreedotError } from "../../errors.js";
import { Conversation } from "../../github/conversation.js";
import { getPull, hasWriteAccess, type Pull, type PullAddress } from "../../github/pulls.js";
import { codeSpan, fence, linked, paragraphs } from "../../render/markdown.js";
import { compute } from "../compute.js";
import { withMarker } from "../markers.js";
import { ownOf } from "../posted.js";
import { type Bot, withWorkspace, type Workspace } from "../workspace.js";
import { type Command, parseCommand } from "./parse.js";
import { COMMANDS } from "./run.js";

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

  const text = await respond(bot, command, hooks, pull, request.author);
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
  pull: Pull,
  author: string,
): Promise<string> {
  if (hooks.failure !== undefined) return refusal(hooks.failure);
  if (name === "") {
    if (!pull.open) return "This pull request is closed, so its summary stays as it is.";
    await hooks.refresh();
    return "Looking again. The summary is edited in place if anything has changed.";
  }
  if (!COMMANDS.has(name))
    return paragraphs(name !== "help" && `There is no command ${codeSpan(name)}.`, HELP);

  const work = (workspace: Workspace): Promise<string> =>
    compute(bot, workspace, "runCommand", { name, args, author });
  return withWorkspace(bot, pull, work, { alsoFetch: ["refs/tags/*"] }).catch((error: unknown) => {
    if (!(error instanceof ThreedotError)) throw error;
    return refusal(error.message.replace(", or fetch it with git fetch", ""));
  });
}

function refusal(reason: string): string {
  return paragraphs("That did not work:", fence(reason.slice(0, 2000)));
}
