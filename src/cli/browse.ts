import type { Command } from "commander";
import { examples } from "./arguments.js";
import { type Io, printLine } from "./io.js";

export function addBrowse(program: Command, io: Io): void {
  program
    .command("browse")
    .description("open the permalink of a file, lines, a folder or a commit")
    .usage("[options] [[REV:]PATH[:LINE[-LINE]] | REV]")
    .argument("[target]", "without REV, lines are counted as in the work tree", ".")
    .option("--print", "print the link in place of opening it")
    .option("--repo <owner/name>", "the repository (default: from the remotes)")
    .addHelpText("after", examples("browse src/range.ts:40-52", "browse --print v1.2:docs", "browse HEAD~2"))
    .action(async (target: string, flags: { print?: boolean; repo?: string }) => {
      const url = await (await import("./conversation/permalink.js")).permalink(io, target, flags.repo);
      if (flags.print) await printLine(io, url);
      else await (await import("./conversation/programs.js")).openInBrowser(io, url);
    });
}
