import { type Command, Option } from "commander";
import { analyzeLocal } from "../analysis/local/analyze.js";
import { FAIL_ON, reaches, type Settings } from "../settings/settings.js";
import { toReport } from "../report/to-report.js";
import { reviewQuickfix } from "../render/quickfix.js";
import { renderSummary } from "../render/summary.js";
import { reviewText } from "../render/terminal.js";
import { examples, formatOption, splitAtDashes } from "./arguments.js";
import { type Io, paletteOf, printJson, printLines, tell } from "./io.js";
import { pathFromHere } from "./paths.js";

interface Flags {
  format: "text" | "markdown" | "json" | "quickfix";
  origin?: boolean;
  failOn: Settings["fail_on"];
}

export function addReview(program: Command, io: Io): void {
  program
    .command("review")
    .description("report on a range: what it changes, what needs reading, and what is wrong with its history")
    .usage("[options] [A...B] [-- path...]")
    .argument("[range...]", "default: the default branch...HEAD")
    .addOption(formatOption("text", "markdown", "json", "quickfix"))
    .option("--origin", "add blame: the commit that made each hunk, and the one whose lines it replaces")
    .addOption(
      new Option("--fail-on <severity>", "exit with 1 at this severity").choices(FAIL_ON).default("error"),
    )
    .addHelpText("after", examples("review", "review main...topic --format json -- src"))
    .action(async (_words, flags: Flags, command: Command) => {
      const { format, origin, failOn } = flags;
      const { revisions, paths } = splitAtDashes(command);
      const analysis = await analyzeLocal({
        repo: io.cwd,
        env: io.env,
        range: revisions,
        paths,
        origin,
        signal: io.signal,
      });
      const { baseDoubt } = analysis;
      if (baseDoubt) tell(io, `warning: ${baseDoubt}`);
      if (paths.length > 0 && analysis.files.length === 0 && format === "text")
        tell(io, "warning: no changed file matches the paths after --.");
      io.exitCode = reaches(analysis.warnings, failOn) ? 1 : 0;

      if (format === "json") return printJson(io, { ...toReport(analysis), baseDoubt });
      if (format === "markdown") return printLines(io, [renderSummary(analysis)]);
      if (format === "text") return printLines(io, reviewText(analysis, paletteOf(io)));
      const locate = (path: string): string => pathFromHere(analysis, path);
      return printLines(io, reviewQuickfix(analysis, locate), { paged: false });
    });
}
