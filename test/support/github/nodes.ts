// The objects of the GraphQL API, cut down to the fields that anything reads.
import { presentLines } from "./anchors.js";
import { nodeId } from "./shapes.js";

export function connection(items, toNode) {
  return ({ first, after }) => {
    if (!(first >= 1 && first <= 100))
      throw new Error("You must provide a `first` value from 1 to 100 to properly paginate the connection.");
    const start = Number(after ?? 0);
    const pageInfo = { hasNextPage: start + first < items.length, endCursor: String(start + first) };
    return { pageInfo, nodes: items.slice(start, start + first).map(toNode) };
  };
}

/** A failure as GitHub reports it: beside the data, with a `type`. */
export function failure(type, message) {
  return Object.assign(new Error(message), { type });
}

export const unknownNode = (id) =>
  failure("NOT_FOUND", `Could not resolve to a node with the global id of '${id}'`);

export function requirePermission({ permissions }, name, ...levels) {
  if (permissions && !levels.includes(permissions[name]))
    throw failure("FORBIDDEN", "Resource not accessible by integration");
}

export const threadId = (opener) => nodeId("PRRT", opener);

/** A thread outlives its first comment, and the oldest reply then stands for it. Only its author sees a pending comment. */
export function threadsOf(pull, { login }) {
  const threads = new Map();
  for (const comment of pull.lineComments) {
    if (comment.author !== login && pull.isPending(comment)) continue;
    const key = comment.in_reply_to_id ?? comment.id;
    threads.set(key, [...(threads.get(key) ?? []), comment]);
  }
  return [...threads.values()];
}

export function threadNode(pull, comments) {
  const [opener] = comments;
  return {
    id: threadId(opener),
    isResolved: opener.resolved ?? false,
    diffSide: opener.side ?? "RIGHT",
    startDiffSide: opener.start_side ?? null,
    comments: connection(comments, (comment) => commentNode(pull, comment)),
  };
}

export function commentNode(pull, comment) {
  const { id, body, path, createdAt, in_reply_to_id } = comment;
  const onFile = comment.subject_type === "file";
  // A comment on a whole file claims line 1.
  const present = () => (onFile ? { line: 1 } : presentLines(pull, comment));
  return {
    ...{ body, path, createdAt },
    id: nodeId("PRRC", comment),
    fullDatabaseId: String(id),
    url: `${pull.url}#discussion_r${id}`,
    subjectType: onFile ? "FILE" : "LINE",
    replyTo: in_reply_to_id && { fullDatabaseId: String(in_reply_to_id) },
    line: () => present()?.line,
    startLine: () => present()?.start_line,
    commit: () => ({ oid: present() ? pull.headOid : comment.commit }),
    originalLine: onFile ? 1 : comment.line,
    originalStartLine: comment.start_line,
    originalCommit: { oid: comment.commit },
  };
}
