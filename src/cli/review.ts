import { type Command, InvalidArgumentError, Option } from "commander";
import type { ContextWish } from "../analysis/context.js";
import { analyzeLocal } from "../analysis/local/analyze.js";
import { usageError } from "../errors.js";
import { CONTEXT_LINES } from "../git/patch.js";
import { palette } from "../render/palette.js";
import { reviewQuickfix } from "../render/quickfix.js";
import { readingRows, type Row } from "../render/reading-rows.js";
import { renderSummary } from "../render/summary.js";
import { overviewText, readingText, reviewText } from "../render/terminal.js";
import { toReport } from "../report/to-report.js";
import { FAIL_ON, reaches, type Settings } from "../settings/settings.js";
import { colorOptions, examples, formatOption, type PullFlags, splitAtDashes } from "./arguments.js";
import { type Io, paletteOf, printJson, printLines, tell, tellCrash, useColor, type When } from "./io.js";
import type { PullReading } from "./job/reading.js";
import { optimiseSparingly } from "./optimiser.js";
import { pathFromHere } from "./paths.js";

interface Flags extends PullFlags {
  format: "text" | "markdown" | "json" | "quickfix" | "html";
  patch?: boolean;
  unified?: number;
  functionContext?: boolean;
  web?: boolean;
  worktree?: boolean;
  origin?: boolean;
  against?: string[];
  since?: string | true;
  color?: When;
  failOn: Settings["fail_on"];
}

/** Git reads the number as a C `int`, and doubles it. No file that is read has more lines than this. */
const MOST_CONTEXT_LINES = 2 ** 28;

function parseLines(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Give a number of lines, such as 10.");
  return Math.min(Number(text), MOST_CONTEXT_LINES);
}

/** As in git, asking for context asks for the patch. */
const contextOption = (flags: string, help: string): Option =>
  new Option(flags, help).implies({ patch: true });

function contextOf({ unified, functionContext = false, web, format }: Flags): ContextWish | undefined {
  const isAsked = unified !== undefined || functionContext;
  if (!web && format !== "html")
    return isAsked ? { lines: unified ?? CONTEXT_LINES, wholeFunction: functionContext } : undefined;
  if (isAsked) throw usageError("The page has its own buttons for more context. Leave out -U and -W.");
  return "files";
}

export function addReview(program: Command, io: Io): void {
  const review = program
    .command("review")
    .description("report on a branch: what it changes, what needs reading, and what it breaks")
    .usage("[options] [BASE | A...B] [-- path...]")
    .argument("[range...]", "BASE means BASE...HEAD (default: the default branch)")
    .option("-p, --patch", "show the lines to read, with the mechanical ones folded")
    .addOption(
      contextOption("-U, --unified <lines>", "the same, with this many lines of context").argParser(
        parseLines,
      ),
    )
    .addOption(contextOption("-W, --function-context", "the same, with whole functions as context"))
    .addOption(new Option("--web", "show the lines to read in a browser").conflicts("format"))
    .addOption(formatOption("text", "markdown", "json", "quickfix", "html"))
    .addOption(new Option("--worktree", "include uncommitted and untracked work").conflicts(["pr", "repo"]))
    .option("--pr <number>", "a pull request, by number or URL, in place of a range")
    .option("--repo <owner/name>", "the pull request's repository (default: from the remotes)")
    .addOption(
      new Option("--against <rev...>", "say which of these branches it conflicts with or breaks").conflicts([
        "pr",
        "repo",
      ]),
    )
    .addOption(
      new Option(
        "--since [rev]",
        "only what a pull request's author changed since then (default: your last review)",
      ).conflicts(["worktree", "origin", "against"]),
    )
    .option("--origin", "add blame for each hunk, and who uses the most edited functions")
    .addOption(
      new Option("--fail-on <severity>", "exit with 1 at this severity").choices(FAIL_ON).default("error"),
    );
  colorOptions(review)
    .addHelpText(
      "after",
      examples(
        "review main --patch --worktree",
        "review main --against origin/fix origin/rename",
        "review --pr 12 --web",
        "review --pr 12 --since --patch",
        "review main...topic --format json -- src",
      ),
    )
    .action(async (_words, flags: Flags, command: Command) => {
      if (flags.patch && (flags.format === "markdown" || flags.format === "quickfix"))
        throw usageError(
          `${flags.unified !== undefined ? "-U" : flags.functionContext ? "-W" : "--patch"} has no ${flags.format} form. Leave out one of the two.`,
        );
      useColor(io, flags.color);
      const { revisions, paths } = splitAtDashes(command);
      const reading = await read(io, flags, revisions, paths);
      const { analysis } = reading;
      for (const crash of analysis.crashes) tellCrash(io, crash);
      if (analysis.baseDoubt) tell(io, `warning: ${analysis.baseDoubt}`);
      if (paths.length > 0 && analysis.files.length === 0 && flags.format === "text")
        tell(io, "warning: no changed file matches the paths after --.");
      io.exitCode = reaches(analysis.warnings, flags.failOn) ? 1 : 0;
      await show(io, flags, reading);
      const { beside } = analysis;
      if (beside?.neighbours.length === 0 && beside.partial.length === 0 && flags.format === "text")
        tell(io, "Found no conflict or broken use with the branches after --against.");
      if (analysis.leavesOutWork)
        tell(io, "Uncommitted work is not in this report. Add --worktree to include it.");
    });
}

async function read(io: Io, flags: Flags, range: string[], paths: string[]): Promise<PullReading> {
  const { format, origin, worktree, against } = flags;
  const context = contextOf(flags);
  if (flags.since !== undefined && range.length > 0)
    throw usageError(
      "--since is for a pull request. Leave out the range, or use threedot interdiff OLD NEW.",
    );
  if (flags.pr !== undefined || flags.repo !== undefined || flags.since !== undefined) {
    if (range.length > 0) throw usageError("A pull request has its own range. Leave out the range, or --pr.");
    return (await import("./job/reading.js")).readPull(io, { ...flags, context }, paths);
  }
  optimiseSparingly();
  const workTree = worktree ? "include" : format === "text" || format === "html" ? "notice" : undefined;
  const analysis = await analyzeLocal({
    repo: io.cwd,
    env: io.env,
    signal: io.signal,
    range,
    paths,
    origin,
    context,
    against,
    workTree,
  });
  return { analysis, threads: [], connection: {} };
}

async function show(
  io: Io,
  { format, patch, web }: Flags,
  { analysis, threads, discussion, connection }: PullReading,
): Promise<void> {
  if (web || format === "html")
    return (await import("./page.js")).showPage(io, analysis, threads, { open: web === true, discussion });
  if (format === "markdown") return printLines(io, [renderSummary(analysis)]);
  if (format === "quickfix")
    return printLines(
      io,
      reviewQuickfix(analysis, (path) => pathFromHere(analysis, path)),
      { paged: false },
    );
  const rows = patch ? [...readingRows(analysis, threads)] : undefined;
  if (format === "json") {
    const { baseDoubt, title, includesWork: worktree, workTree, since } = analysis;
    const overview = (): Row[] =>
      [...overviewText(analysis, { paint: palette(false), width: Infinity })].map((text) => ({
        kind: /^(warning|error) \[/.test(text) ? "finding" : "title",
        text,
      }));
    const extras = {
      baseDoubt,
      title,
      worktree,
      since: since && { old: since.old.oid, baseMoved: since.baseMoved, conflicted: since.conflicted },
      ...(rows && { workTree: workTree ?? null, rows: [...overview(), ...rows] }),
    };
    return printJson(io, { ...connection, ...toReport(analysis), ...extras });
  }
  const screen = {
    paint: paletteOf(io),
    width: io.stdout.isTTY ? io.stdout.columns || Infinity : Number(io.env.COLUMNS) || Infinity,
  };
  return printLines(
    io,
    rows ? [...overviewText(analysis, screen), ...readingText(rows, screen)] : reviewText(analysis, screen),
  );
}
