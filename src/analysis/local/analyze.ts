import { usageError } from "../../errors.js";
import { parseRange } from "../../git/range.js";
import { openRepository } from "../../git/repository.js";
import { resolveCommits, type Revision } from "../../git/revisions.js";
import { withSandbox } from "../../git/sandbox.js";
import { commitWorkTree, hasUncommittedWork } from "../../git/uncommitted.js";
import { type Part, type Phrase, short } from "../../phrase.js";
import { allHunks, type Analysis, type LocalAnalysis, type Warning } from "../../report/model.js";
import { started } from "../../started.js";
import { startParser } from "../../syntax/parser/client.js";
import { analyzeRange } from "../analyze.js";
import { addContext, type ContextWish } from "../context.js";
import { adoptBase } from "../base-settings.js";
import { findNeighbours } from "../neighbours/index.js";
import { addOrigins } from "../notes/origin.js";
import { chooseBase } from "./base.js";
import { localSurroundings } from "./surroundings.js";

export interface LocalRequest {
  repo: string;
  /** Lets `GIT_DIR` and its kin in here choose the repository, as they do for git. */
  env?: NodeJS.ProcessEnv;
  /** The range as command-line words. One name means `NAME...HEAD`, and none the default branch. */
  range: string[];
  paths?: string[];
  /** Other branches that are meant for the same base, to compare the head with. */
  against?: string[] | undefined;
  origin?: boolean;
  context?: ContextWish | undefined;
  /** Adds the context that a pull request's comments have. `origin` implies it. */
  mayBlame?: boolean;
  /** Uncommitted work is taken as part of the head, or only noticed. */
  workTree?: "include" | "notice" | undefined;
  signal?: AbortSignal;
}

export async function analyzeLocal(request: LocalRequest): Promise<LocalAnalysis> {
  const given = request.range.length > 0 ? parseRange(request.range, "HEAD") : undefined;
  // Most changes have code, and the parser takes as long to start as git does to find them.
  startParser();
  const repository = await openRepository(request.repo, request.signal, request.env);
  const chosen = await chooseBase(repository.git, given?.base, "Give a range such as BASE...HEAD");
  const range = given ?? { base: chosen.name, head: "HEAD", direct: false };
  const { against = [] } = request;
  if (range.direct && against.length > 0)
    throw usageError(
      "--against needs a base that the branches are to land on. Write the range as BASE...HEAD.",
    );
  const [base, head, ...others] = await resolveCommits(repository.git, [range.base, range.head, ...against]);
  return withSandbox(repository, async (sandbox) => {
    const surroundings = localSurroundings(repository.git, base, head, chosen);
    const tip =
      request.workTree === "include" ? await commitWorkTree(repository, sandbox, head.oid) : head.oid;
    const isDirty = started(
      request.workTree === "notice"
        ? hasUncommittedWork(repository, sandbox, head.oid)
        : Promise.resolve(false),
    );
    const rules = others.length > 0 ? await adoptBase(sandbox, base.oid) : undefined;
    const compared = { base, head: { ...head, oid: tip } };
    const analysis = await analyzeRange(sandbox, {
      ...compared,
      rules,
      direct: range.direct,
      paths: request.paths,
      mayBlame: request.mayBlame ?? request.origin,
      surroundings,
    });
    if (request.origin) await addOrigins(sandbox.git, analysis, allHunks(analysis.files));
    if (request.context) await addContext(sandbox, analysis, request.context, request.paths);
    if (rules) analysis.beside = await findNeighbours(sandbox, { ...compared, others, rules });
    if (tip !== head.oid) forgetCommit(analysis, head);
    const { prefix, workTree, outside } = repository;
    const warnings = chosen.unsafe ? analysis.warnings.map(withoutRepair) : analysis.warnings;
    const withheld = warnings.some(({ fix }, at) => fix !== analysis.warnings[at]!.fix);
    const baseDoubt = withheld ? `${chosen.doubt} Repairs are left out.` : chosen.doubt;
    const { enterHead } = (await surroundings).repair;
    return {
      ...analysis,
      warnings,
      baseDoubt,
      prefix,
      workTree,
      outside,
      enterHead,
      leavesOutWork: await isDirty,
      ...(tip !== head.oid && { includesWork: true }),
    };
  });
}

/** The commit that held the work tree is gone with the sandbox, so nothing may name it. */
function forgetCommit(analysis: Analysis, head: Revision): void {
  const { oid } = analysis.head;
  const reword = (told: { text: Phrase }): void =>
    void (told.text = told.text.flatMap((part, at) => {
      const isIt = (one: Part | undefined): boolean =>
        typeof one === "object" && "commit" in one && one.commit === oid;
      const isItsSubject = isIt(told.text[at - 2]) && typeof part === "object" && "code" in part;
      return isIt(part)
        ? "uncommitted work"
        : isItsSubject || (part === " " && isIt(told.text[at - 1]))
          ? []
          : part;
    }));
  for (const warning of analysis.warnings) {
    reword(warning);
    if (warning.fix?.join().includes(short(oid))) warning.fix = undefined;
  }
  for (const { hunk } of allHunks(analysis.files)) hunk.notes.forEach(reword);
  Object.assign(analysis, { head, ahead: analysis.ahead - 1 });
}

/** Fetching more history is right whatever the base is. */
function withoutRepair(warning: Warning): Warning {
  return warning.code === "shallow-history" ? warning : { ...warning, fix: undefined };
}
