import { diffTrees } from "../git/diff.js";
import { readDivergence, tipOf } from "../git/history.js";
import type { Revision } from "../git/revisions.js";
import type { Sandbox } from "../git/sandbox.js";
import { LIMITS } from "../limits.js";
import { number } from "../phrase.js";
import type { Analysis, ChangedFile } from "../report/model.js";
import { started } from "../started.js";
import { languageOf } from "../syntax/languages/index.js";
import { warmUp } from "../syntax/parse.js";
import { adoptBase, type BaseSettings } from "./base-settings.js";
import type { Comparison, Surroundings } from "./comparison.js";
import { findDependencyChanges } from "./dependencies/changes.js";
import { measureBinaries, omissionsOf, toChangedFiles } from "./files/changed-files.js";
import { generatedTest } from "./files/generated.js";
import { findLandings } from "./history/landed/landings.js";
import { addNotes } from "./hunk-rules.js";
import { withOneRepair } from "./repairs/choice.js";
import { runRule } from "./rule.js";
import { findWarnings } from "./warnings/index.js";

export interface Request {
  base: Revision;
  head: Revision;
  direct?: boolean;
  /** The user's pathspecs. They narrow the files; warnings are still about the whole branch. */
  paths?: string[];
  surroundings: Promise<Surroundings>;
  /** What `adoptBase` gave, for a caller that needed the settings first. */
  rules?: BaseSettings;
  mayBlame?: boolean | undefined;
}

export async function startComparing(
  sandbox: Sandbox,
  request: Request,
): Promise<Comparison & { rules: BaseSettings }> {
  const { git, shallow } = sandbox;
  const { base, head, direct = false, paths = [] } = request;
  const surroundings = started(request.surroundings);
  const history = readDivergence(git, base.oid, head.oid, shallow);
  const [{ mergeBases }, rules] = await Promise.all([history, request.rules ?? adoptBase(sandbox, base.oid)]);
  const from = direct ? base.oid : mergeBases[0];
  const partial = new Set<string>();

  async function readFiles(oldSide: string): Promise<ChangedFile[]> {
    const diff = await diffTrees(git, oldSide, head.oid, {
      pathspecs: sandbox.pathspecs(paths),
      onFile: (file) => {
        const language = languageOf(file.path);
        if (language) warmUp(language);
      },
    });
    for (const omission of omissionsOf(diff)) partial.add(omission);
    const isGenerated = await generatedTest(git, diff.files, { globs: rules.settings.generated, ...rules });
    return toChangedFiles(diff.files, isGenerated);
  }

  return {
    sandbox,
    base,
    head,
    mergeBases,
    direct,
    history,
    surroundings,
    partial,
    rules,
    settings: rules.settings,
    mayBlame: request.mayBlame ?? false,
    from: from ?? head.oid,
    files: from ? started(readFiles(from)) : Promise.resolve([]),
    repeatedEdits: [],
    alikeEdits: [],
    moves: [],
    rulesRun: [],
    crashes: [],
  };
}

/** The last of the commits at the start of the head that are the base's, although it has them under other ids. */
export async function lastInheritedCommit(sandbox: Sandbox, request: Request): Promise<string | undefined> {
  const comparison = await startComparing(sandbox, request);
  const [{ landed, rewritten }, history] = await Promise.all([findLandings(comparison), comparison.history]);
  const copies = landed.flatMap(({ commits, how }) =>
    how === "edited" ? [] : commits.map(({ oid }) => oid),
  );
  return tipOf(history, new Set([...copies, ...(rewritten?.commits ?? [])])) ?? rewritten?.tip;
}

export async function analyzeRange(sandbox: Sandbox, request: Request): Promise<Analysis> {
  return analyze(await startComparing(sandbox, request));
}

export async function analyze(comparison: Comparison & { rules: BaseSettings }): Promise<Analysis> {
  const { sandbox, base, head, direct, mergeBases, history, surroundings, partial, rules } = comparison;
  const from = direct ? base.oid : mergeBases[0];
  const [files, { ahead, behind }, warnings, dependencies = []] = await Promise.all([
    comparison.files,
    history,
    direct ? [] : findWarnings(comparison),
    runRule("dependencies", findDependencyChanges, comparison),
    addNotes(comparison),
    comparison.files.then((files) => measureBinaries(sandbox.git, files)),
    surroundings,
  ]);
  const landings = await runRule("fork-point", findLandings, comparison);
  const repaired = await runRule("repairs", () => withOneRepair(comparison, warnings), comparison);
  if (!direct && Math.max(ahead, behind) > LIMITS.commits) {
    partial.add(`Only the newest ${number(LIMITS.commits)} commits of each side were examined.`);
  }
  return {
    base,
    head,
    direct,
    mergeBases,
    from,
    ahead,
    behind,
    files,
    forkPoint: landings?.rewritten?.tip ?? mergeBases[0],
    warnings: repaired ?? warnings.map((warning) => ({ ...warning, fix: undefined })),
    dependencies,
    repeatedEdits: comparison.repeatedEdits,
    alikeEdits: comparison.alikeEdits,
    moves: comparison.moves,
    partial: [...partial].sort(),
    rulesRun: comparison.rulesRun,
    crashes: comparison.crashes,
    settings: rules.settings,
    settingsProblems: rules.problems,
    stack: (await surroundings).stack,
  };
}
