import { type Command, Option } from "commander";
import { analyzeLocal } from "../analysis/local/analyze.js";
import { usageError } from "../errors.js";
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
  web?: boolean;
  worktree?: boolean;
  origin?: boolean;
  color?: When;
  failOn: Settings["fail_on"];
}

export function addReview(program: Command, io: Io): void {
  const review = program
    .command("review")
    .description("report on a range: what it changes, what needs reading, and what is wrong with its history")
    .usage("[options] [BASE | A...B] [-- path...]")
    .argument("[range...]", "BASE means BASE...HEAD (default: the default branch)")
    .option("-p, --patch", "show the lines to read, with the mechanical ones folded")
    .addOption(new Option("--web", "open that as a page in the browser").conflicts("format"))
    .addOption(formatOption("text", "markdown", "json", "quickfix", "html"))
    .addOption(new Option("--worktree", "include uncommitted and untracked work").conflicts(["pr", "repo"]))
    .option("--pr <number>", "a pull request, by number or URL, in place of a range")
    .option("--repo <owner/name>", "the pull request's repository (default: from the remotes)")
    .option("--origin", "add blame for each hunk, and who uses the most edited functions")
    .addOption(
      new Option("--fail-on <severity>", "exit with 1 at this severity").choices(FAIL_ON).default("error"),
    );
  colorOptions(review)
    .addHelpText(
      "after",
      examples(
        "review main --patch --worktree",
        "review --pr 12 --web",
        "review main...topic --format json -- src",
      ),
    )
    .action(async (_words, flags: Flags, command: Command) => {
      if (flags.patch && (flags.format === "markdown" || flags.format === "quickfix"))
        throw usageError(`--patch has no ${flags.format} form. Leave out one of the two.`);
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
      if (analysis.leavesOutWork)
        tell(io, "Uncommitted work is not in this report. Add --worktree to include it.");
    });
}

async function read(io: Io, flags: Flags, range: string[], paths: string[]): Promise<PullReading> {
  const { format, origin, worktree } = flags;
  if (flags.pr !== undefined || flags.repo !== undefined) {
    if (range.length > 0) throw usageError("A pull request has its own range. Leave out the range, or --pr.");
    return (await import("./job/reading.js")).readPull(io, flags, paths);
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
    const { baseDoubt, title, includesWork: worktree, workTree } = analysis;
    const overview = (): Row[] =>
      [...overviewText(analysis, { paint: palette(false), width: Infinity })].map((text) => ({
        kind: /^(warning|error) \[/.test(text) ? "finding" : "title",
        text,
      }));
    const extras = {
      baseDoubt,
      title,
      worktree,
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
