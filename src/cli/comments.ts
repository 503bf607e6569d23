import { type Command, Option } from "commander";
import { examples, formatOption, pullCommand } from "./arguments.js";
import type { ListFlags } from "./conversation/list.js";
import type { Io } from "./io.js";

export function addComments(program: Command, io: Io): void {
  pullCommand(program, "comments")
    .description("list a pull request's review threads, each where its line is now in the work tree")
    .addOption(formatOption("text", "quickfix", "json"))
    .option("--unresolved", "leave out resolved threads")
    .option("--no-bots", "leave out threads in which only bots have written")
    .option("--diff", "print the pull request's patch, with each thread under its line")
    .addOption(
      new Option("--conversation", "add verdicts, and the comments that are in no thread").conflicts("diff"),
    )
    .addHelpText("after", examples("comments --unresolved --format quickfix", "comments --diff --pr 12"))
    .action(async (flags: ListFlags) => (await import("./conversation/list.js")).listThreads(io, flags));
}
