import { requireDefaultBranch } from "../git/branches.js";
import { parseRange, type Range } from "../git/range.js";
import { openRepository, type Repository } from "../git/repository.js";
import { resolveCommits } from "../git/revisions.js";
import { withSandbox } from "../git/sandbox.js";
import { analyzeRange } from "./analyze.js";
import type { Surroundings } from "./comparison.js";
import { addScopes } from "./lines/scopes.js";
import { allHunks, type Analysis } from "./model.js";
import { addOrigins } from "./origin.js";
import { localSurroundings } from "./surroundings.js";

export interface LocalRequest {
  repo: string;
  /** The range as command-line words. None means the default branch`...HEAD`. */
  range: string[];
  paths?: string[];
  origin?: boolean;
  /** Look up the function around each hunk, for output that shows it. */
  scopes?: boolean;
  signal?: AbortSignal;
}

export type LocalAnalysis = Analysis & Pick<Repository, "prefix"> & Pick<Surroundings["repair"], "enterHead">;

export async function analyzeLocal(request: LocalRequest): Promise<LocalAnalysis> {
  const given = request.range.length > 0 ? parseRange(request.range) : undefined;
  const repository = await openRepository(request.repo, request.signal);
  const range = given ?? (await defaultRange(repository));
  const [base, head] = await resolveCommits(repository.git, [range.base, range.head]);
  return withSandbox(repository, async (sandbox) => {
    const surroundings = localSurroundings(repository.git, base, head);
    const analysis = await analyzeRange(sandbox, {
      base,
      head,
      direct: range.direct,
      paths: request.paths,
      surroundings,
    });
    await Promise.all([
      request.scopes && addScopes(sandbox.git, analysis.files),
      request.origin && addOrigins(sandbox.git, analysis, allHunks(analysis.files)),
    ]);
    return { ...analysis, prefix: repository.prefix, enterHead: (await surroundings).repair.enterHead };
  });
}

async function defaultRange({ git }: Repository): Promise<Range> {
  const { name } = await requireDefaultBranch(git, "Give a range such as BASE...HEAD");
  return { base: name, head: "HEAD", direct: false };
}
