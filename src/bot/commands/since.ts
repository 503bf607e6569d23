import { short } from "../../phrase.js";
import { usageError } from "../../errors.js";
import { requireCommit } from "../../git/revisions.js";
import { pullLinks } from "../../render/links.js";
import { renderSince } from "../since.js";
import { type CommandContext, resolveHere } from "./context.js";

export async function sinceCommand(context: CommandContext, args: string[]): Promise<string> {
  const { pull, bytes } = context;
  if (args.length > 1) throw usageError("since takes one revision at most, as in /threedot since 1a2b3c4.");
  const [named] = args.length > 0 ? (await resolveHere(context, args)).map(requireCommit) : [];
  const oldHead = named?.oid ?? (await lastReviewed(context));
  const title = named ? `Since ${short(named.oid)}` : "Since your last review";
  const links = pullLinks(pull.repository.url, pull.number, { old: oldHead, new: pull.headOid });
  return (await renderSince(context, { title, oldHead, bytes, links })).replace(
    /^<details>/,
    "<details open>",
  );
}

async function lastReviewed({ services, author }: CommandContext): Promise<string> {
  const commit = await services.lastReviewedBy(author);
  if (commit) return commit;
  throw usageError(
    "You have not reviewed this pull request yet. Name a commit, as in /threedot since 1a2b3c4.",
  );
}
