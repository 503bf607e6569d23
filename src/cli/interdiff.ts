import type { Command } from "commander";
import { adoptBase } from "../analysis/base-settings.js";
import { interdiff } from "../analysis/interdiff/interdiff.js";
import { chooseBase } from "../analysis/local/base.js";
import { short } from "../phrase.js";
import { localSurroundings } from "../analysis/local/surroundings.js";
import { toReportFile } from "../report/to-report.js";
import { sizeOf } from "../git/diff.js";
import { openRepository } from "../git/repository.js";
import { resolveCommits } from "../git/revisions.js";
import { withSandbox } from "../git/sandbox.js";
import { renderInterdiff } from "../render/interdiff.js";
import { BODY_BYTES } from "../render/markdown.js";
import { interdiffText } from "../render/terminal.js";
import { examples, formatOption } from "./arguments.js";
import { type Io, paletteOf, printJson, printLines, tell } from "./io.js";

interface Flags {
  base?: string;
  format: "text" | "markdown" | "json";
}

export function addInterdiff(program: Command, io: Io): void {
  program
    .command("interdiff")
    .description(
      "show what the author changed between two versions of a branch, with the base's changes left out",
    )
    .argument("<old>")
    .argument("<new>")
    .option("--base <ref>", "the branch that both versions are based on (default: the default branch)")
    .addOption(formatOption("text", "markdown", "json"))
    .addHelpText("after", examples("interdiff 'topic@{1}' topic --base main"))
    .action(async (oldName: string, newName: string, flags: Flags) => {
      const repository = await openRepository(io.cwd, io.signal, io.env);
      const chosen = await chooseBase(repository.git, flags.base, "Name the base with --base");
      if (chosen.doubt) tell(io, `warning: ${chosen.doubt}`);
      const [old, current, base] = await resolveCommits(repository.git, [oldName, newName, chosen.name]);
      const result = await withSandbox(repository, async (sandbox) =>
        interdiff(sandbox, {
          old,
          new: current,
          base,
          rules: await adoptBase(sandbox, base.oid),
          surroundings: localSurroundings(repository.git, base, old, chosen),
        }),
      );

      if (flags.format === "json") {
        return printJson(io, {
          version: 1,
          ...result,
          baseDoubt: chosen.doubt,
          totals: sizeOf(result.files),
          files: result.files.map(toReportFile),
        });
      }
      if (flags.format === "markdown") {
        return printLines(io, [renderInterdiff(result, `Since ${short(old.oid)}`, BODY_BYTES)]);
      }
      return printLines(io, interdiffText(result, paletteOf(io)));
    });
}
