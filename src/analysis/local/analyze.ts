import { parseRange } from "../../git/range.js";
import { openRepository } from "../../git/repository.js";
import { resolveCommits } from "../../git/revisions.js";
import { withSandbox } from "../../git/sandbox.js";
import { analyzeRange } from "../analyze.js";
import { chooseBase } from "./base.js";
import { allHunks, type LocalAnalysis, type Warning } from "../../report/model.js";
import { addOrigins } from "../notes/origin.js";
import { localSurroundings } from "./surroundings.js";

export interface LocalRequest {
  repo: string;
  /** Lets `GIT_DIR` and its kin in here choose the repository, as they do for git. */
  env?: NodeJS.ProcessEnv;
  /** The range as command-line words. None means the default branch`...HEAD`. */
  range: string[];
  paths?: string[];
  origin?: boolean;
  signal?: AbortSignal;
}

export async function analyzeLocal(request: LocalRequest): Promise<LocalAnalysis> {
  const given = request.range.length > 0 ? parseRange(request.range) : undefined;
  const repository = await openRepository(request.repo, request.signal, request.env);
  const chosen = await chooseBase(repository.git, given?.base, "Give a range such as BASE...HEAD");
  const range = given ?? { base: chosen.name, head: "HEAD", direct: false };
  const [base, head] = await resolveCommits(repository.git, [range.base, range.head]);
  return withSandbox(repository, async (sandbox) => {
    const surroundings = localSurroundings(repository.git, base, head, chosen);
    const analysis = await analyzeRange(sandbox, {
      base,
      head,
      direct: range.direct,
      paths: request.paths,
      mayBlame: request.origin,
      surroundings,
    });
    if (request.origin) await addOrigins(sandbox.git, analysis, allHunks(analysis.files));
    const { prefix, workTree, outside } = repository;
    const warnings = chosen.unsafe ? analysis.warnings.map(withoutRepair) : analysis.warnings;
    const withheld = warnings.some(({ fix }, at) => fix !== analysis.warnings[at]!.fix);
    const baseDoubt = withheld ? `${chosen.doubt} Repairs are left out.` : chosen.doubt;
    const { enterHead } = (await surroundings).repair;
    return { ...analysis, warnings, baseDoubt, prefix, workTree, outside, enterHead };
  });
}

/** Fetching more history is right whatever the base is. */
function withoutRepair(warning: Warning): Warning {
  return warning.code === "shallow-history" ? warning : { ...warning, fix: undefined };
}
