// The JSON of the REST API, cut down to the fields that anything reads.
import { createHash } from "node:crypto";
import { presentLines } from "./anchors.js";

export const nodeId = (kind, { id }) => `${kind}_${id.toString(36)}`;

export function userJson(login) {
  const id = createHash("sha256").update(login).digest().readUInt32BE();
  return { id, login, type: login.endsWith("[bot]") ? "Bot" : "User" };
}

export function repoJson(repo, owner = repo.owner) {
  const url = `${repo.github.url}/${owner}/${repo.name}`;
  return {
    id: owner === repo.owner ? repo.id : repo.id + 1e6,
    name: repo.name,
    full_name: `${owner}/${repo.name}`,
    owner: userJson(owner),
    html_url: url,
    clone_url: repo.cloneUrl ?? `${url}.git`,
    default_branch: repo.defaultBranch,
    private: !repo.isPublic,
    archived: repo.archived,
  };
}

/** Merged and closed layers stay in one of GitHub's own stacks. */
function stackJson(pull) {
  const { id, number, trunk, layers } = pull.stack;
  const base = { ref: trunk, sha: layers[0].baseSnapshot };
  return { id, number, base, size: layers.length, position: layers.indexOf(pull) + 1 };
}

export function pullJson(pull) {
  const { repo, number, state, draft, locked } = pull;
  return {
    ...{ number, state, draft, locked },
    title: pull.title,
    updated_at: new Date(pull.updatedAt).toISOString(),
    body: pull.body ?? null,
    html_url: pull.url,
    user: userJson(pull.author),
    labels: pull.labels.map((name) => ({ name })),
    base: { ref: pull.base, sha: pull.baseSnapshot, repo: repoJson(repo) },
    ...(pull.stack && { stack: stackJson(pull) }),
    head: { ref: pull.head, sha: pull.headOid, repo: pull.forkDeleted ? null : repoJson(repo, pull.fork) },
  };
}

export function commentJson(pull, { id, author, body, createdAt }) {
  return {
    id,
    body,
    user: userJson(author),
    html_url: `${pull.url}#issuecomment-${id}`,
    created_at: createdAt,
  };
}

export function lineCommentJson(pull, comment) {
  const { id, body, path, side = "RIGHT", line, in_reply_to_id, subject_type = "line" } = comment;
  const present = presentLines(pull, comment);
  return {
    ...{ id, body, path, side, in_reply_to_id, subject_type },
    user: userJson(comment.author),
    html_url: `${pull.url}#discussion_r${id}`,
    pull_request_review_id: comment.reviewId,
    original_commit_id: comment.commit,
    original_line: line,
    original_start_line: comment.start_line ?? null,
    commit_id: present ? pull.headOid : comment.commit,
    line: present?.line ?? null,
    start_line: present?.start_line ?? null,
    start_side: comment.start_side ?? null,
    created_at: comment.createdAt,
  };
}

export function reviewJson(pull, { id, author, body, state, commit, submittedAt }) {
  return {
    id,
    node_id: nodeId("PRR", { id }),
    body,
    state,
    ...(state !== "PENDING" && { submitted_at: submittedAt }),
    user: userJson(author),
    commit_id: commit,
    html_url: `${pull.url}#pullrequestreview-${id}`,
  };
}

export function checkJson(run) {
  const { id, name, head_sha, external_id, status, conclusion, output, annotations = [] } = run;
  // By default it is the App's home page.
  const details_url = run.details_url ?? "https://probot.github.io";
  const shown = { title: output?.title, summary: output?.summary, annotations_count: annotations.length };
  return { id, name, head_sha, external_id, status, conclusion, details_url, output: shown };
}
