import { ThreedotError } from "../../errors.js";
import { Conversation } from "../../github/conversation.js";
import { hasStatus } from "../../github/errors.js";
import { deletePendingComment, editPendingComment } from "../../github/pending-comments.js";
import { setResolved } from "../../github/thread-states.js";
import type { MessageFlags, PullFlags } from "../arguments.js";
import { connect } from "../connect/connect.js";
import { type Io, printLine } from "../io.js";
import { withText } from "./draft.js";
import { findComment, findThread, parseId, stateOf } from "./lookup.js";

/** For `.catch`: says who may do what GitHub has forbidden. */
function needs(requirement: string): (error: unknown) => never {
  return (error) => {
    const forbidden = hasStatus(error, 403) || (hasStatus(error, 422) && /FORBIDDEN/.test(error.message));
    throw forbidden ? new ThreedotError("forbidden", `${error.message} ${requirement}`) : error;
  };
}

const OWN_COMMENT = needs("Only its author, or someone with write access, can change a comment.");

export function edit(io: Io, typedId: string, flags: MessageFlags): Promise<void> {
  return withText(io, { message: flags.message }, async () => {
    const id = parseId(typedId);
    const connection = await connect(io, flags);
    const { comment, thread } = await findComment(connection, id);
    const conversation = new Conversation(connection.client, connection.pull);
    return {
      initial: `${comment.body.replaceAll("\r\n", "\n")}\n`,
      async send(text) {
        if (comment.pendingId) await editPendingComment(connection.client, comment.pendingId, text);
        else if (thread) await conversation.editLineComment(id, text).catch(OWN_COMMENT);
        else await conversation.editComment(id, text).catch(OWN_COMMENT);
        await printLine(io, `Edited ${id}: ${comment.url}`);
      },
    };
  });
}

export async function remove(io: Io, typedId: string, flags: PullFlags): Promise<void> {
  const id = parseId(typedId);
  const connection = await connect(io, flags);
  const { comment, thread } = await findComment(connection, id);
  const conversation = new Conversation(connection.client, connection.pull);
  if (comment.pendingId) await deletePendingComment(connection.client, comment.pendingId);
  else if (thread) await conversation.deleteLineComment(id).catch(OWN_COMMENT);
  else await conversation.deleteComment(id).catch(OWN_COMMENT);
  await printLine(io, `Deleted ${id}.`);
}

export async function resolve(io: Io, typedId: string, flags: PullFlags, resolved: boolean): Promise<void> {
  const id = parseId(typedId);
  const connection = await connect(io, flags);
  const thread = await findThread(connection, id);
  const state = await stateOf(connection, thread);
  if (state.isResolved !== resolved) {
    await setResolved(connection.client, state, resolved).catch(
      needs(
        "It takes the pull request's author or someone with write access, and a token with Contents: write.",
      ),
    );
  }
  await printLine(io, `Thread ${thread.comments[0].id} is ${resolved ? "resolved" : "unresolved"}.`);
}
