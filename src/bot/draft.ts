import { analyze, startComparing } from "../analysis/analyze.js";
import type { CheckResult } from "../github/checks.js";
import type { Pull } from "../github/pulls.js";
import { type Links, pullLinks } from "../render/links.js";
import { codeSpan } from "../render/markdown.js";
import { keptNeighbours } from "../render/neighbours.js";
import type { Analysis } from "../report/model.js";
import { checkOf, pendingReviewWarning } from "./check.js";
import { type Checked, checkedOf, checkedOfIgnored } from "./checked.js";
import { type CommentWrites, draftComments, NO_WRITES } from "./draft-comments.js";
import { type Ignoring, ignoringOf } from "./ignore.js";
import type { Marker } from "./markers.js";
import { type MadePage, pageOf } from "./page/made.js";
import { planNewComments, planUpkeep } from "./plan.js";
import type { Posted, PostedComment } from "./posted.js";
import { recordOf, saidKeys } from "./said.js";
import type { Scene } from "./scene.js";
import { fenceSince, keptSince, renderSince, SINCE_BYTES } from "./since.js";
import { digestOfBase, summaryBody } from "./summary-comment.js";
import { surroundingsOf } from "./surroundings.js";

export type Crash = Analysis["crashes"][number];

export interface DraftRequest {
  posted: Posted;
  /** The other open pull requests. */
  others: Pull[];
  login: string;
  /** The address of the pull request's page, if there is one. */
  pageUrl?: string | undefined;
  takesCommands?: boolean;
  /** Hunks whose comments GitHub has just refused. Only the summary, which lists them, is then wanted. */
  refused?: string[];
  makesPage?: boolean;
  makesChecked?: boolean;
}

/** All that is to be written on a pull request. */
export interface Draft {
  summary: string;
  /** Where the summary's link to the page leads. */
  pageUrl?: string | undefined;
  check: CheckResult;
  comments: CommentWrites;
  /** New comments are left out, because of a pending review. */
  held: boolean;
  crashes: Crash[];
  /** The settings ask for it to be compared with other open pull requests. */
  wantsNeighbours?: boolean;
  madePage?: MadePage | undefined;
  checked?: Checked | undefined;
}

export type Ignored = Ignoring & Pick<Draft, "checked">;

/** Analyses a pull request, and works out what makes its comments match. */
export async function draftReview(scene: Scene, request: DraftRequest): Promise<Draft | Ignored> {
  const { pull, sandbox, head, rules, services } = scene;
  const { posted, login, refused, takesCommands } = request;
  const ignoring = ignoringOf(pull, rules.settings);
  if (ignoring) return { ...ignoring, checked: checkedOfIgnored(scene) };

  const before = lastMarker(scene, posted);
  const comparison = await comparePull(scene, request.others, before.forkPoint);
  const analysis = await analyze(comparison);
  const checked = request.makesChecked ? await checkedOf(scene, comparison, analysis) : undefined;
  const links = linksOf(pull, analysis);
  const since =
    before.head && before.head !== head.oid
      ? await renderSince(scene, {
          title: "Since the last push",
          oldHead: before.head,
          oldForkPoint: before.forkPoint,
          bytes: SINCE_BYTES,
          links,
        }).then(fenceSince)
      : keptSince(posted.summaries[0]?.body ?? "");
  const uploaded = await services.onAnalysis?.(analysis, links, scene);
  if (analysis.from) links.page = uploaded ?? request.pageUrl;

  const said = saidKeys(posted, before);
  const upkeep = planUpkeep(analysis, posted.comments, said);
  for (const { marker } of await unresolved(scene, upkeep.withdraw)) said.delete(marker.id);
  const wanted = pull.draft || pull.locked ? [] : planNewComments(analysis, said, before.unanchored);
  const held = posted.hasPendingReview && wanted.length > 0;
  const plan = { ...upkeep, create: held ? [] : wanted };
  const unanchored = [...before.unanchored, ...(refused ?? [])];
  const state = { ...recordOf(said, posted, before), unanchored, beside: before.beside };
  const neighbours = keptNeighbours(posted.summaries[0]?.body ?? "");
  return {
    summary: summaryBody(analysis, state, { links, since, neighbours, takesCommands }),
    pageUrl: links.page,
    check: checkOf(analysis, links, held ? pendingReviewWarning(codeSpan(login)) : undefined),
    comments: refused || pull.locked ? NO_WRITES : await draftComments(sandbox.git, analysis, links, plan),
    held,
    crashes: analysis.crashes,
    wantsNeighbours: rules.settings.neighbours,
    checked,
    madePage: request.makesPage ? await pageIfPossible(scene, analysis) : undefined,
  };
}

export async function analyzePull(
  scene: Scene,
  { posted, others }: Pick<DraftRequest, "posted" | "others">,
): Promise<Analysis> {
  return analyze(await comparePull(scene, others, lastMarker(scene, posted).forkPoint));
}

/**
 * Analyses a pull request without reading what is posted on it. That adds only the last fork point, which matters
 * only after a force-push, and then the result differs with it or without.
 */
export async function checkAgain(scene: Scene, others: Pull[]): Promise<Checked> {
  if (ignoringOf(scene.pull, scene.rules.settings)) return checkedOfIgnored(scene);
  const comparison = await comparePull(scene, others, undefined);
  return checkedOf(scene, comparison, await analyze(comparison));
}

function comparePull(
  scene: Scene,
  others: Pull[],
  forkPoint: string | undefined,
): ReturnType<typeof startComparing> {
  const { sandbox, base, head, rules } = scene;
  const surroundings = Promise.resolve(surroundingsOf(scene, others, forkPoint));
  return startComparing(sandbox, { base, head, rules, surroundings, mayBlame: true });
}

/** A page that cannot be drawn must not cost the summary. The reader who opens it is told. */
async function pageIfPossible(scene: Scene, analysis: Analysis): Promise<MadePage | undefined> {
  try {
    return await pageOf(scene, analysis);
  } catch (error) {
    if (process.env.THREEDOT_STRICT) throw error;
    return undefined;
  }
}

/** What the summary has recorded, less what was true only of another base or head. */
export function lastMarker({ base, head }: Scene, { summaries }: Posted): Marker<"summary"> {
  const marker = summaries[0]?.marker ?? { said: [], unanchored: [] };
  const sameBase = marker.base === digestOfBase(base.name);
  return {
    ...marker,
    forkPoint: sameBase ? marker.forkPoint : undefined,
    unanchored: sameBase && marker.head === head.oid ? marker.unanchored : [],
  };
}

export function linksOf({ repository, number }: Pull, { from, base, head }: Analysis): Links {
  return pullLinks(repository.url, number, { old: from ?? base.oid, new: head.oid });
}

/** A withdrawn comment may return with its hunk, unless a person had resolved it. */
async function unresolved({ services }: Scene, comments: PostedComment[]): Promise<PostedComment[]> {
  if (comments.length === 0) return [];
  const resolved = await services.resolvedComments();
  return comments.filter(({ id }) => !resolved.has(id));
}
