import { type Command, Option } from "commander";
import { examples, messageOption, pullCommand } from "./arguments.js";
import type { CommentFlags } from "./conversation/create.js";
import type { Io } from "./io.js";

export function addComment(program: Command, io: Io): void {
  pullCommand(program, "comment")
    .description("start a thread on lines or on a file, or with no path, post a plain comment")
    .usage("[options] [PATH[:LINE[-LINE]]]")
    .argument("[place]", "lines are counted as in the work tree")
    .addOption(messageOption())
    .option("--pending", "add it to your pending review, which submit posts")
    .addOption(
      new Option("--suggest", "propose your uncommitted edit of these lines").conflicts([
        "nearest",
        "side",
        "commit",
      ]),
    )
    .option("--nearest", "if the lines are not in the diff, use the nearest that are")
    .addOption(
      new Option("--side <side>", "count lines as this side of the pushed diff does").choices(["new", "old"]),
    )
    .option("--commit <id>", "with --side: the head whose diff was read (default: the present one)")
    .option("--dry-run", "print where the comment would go, as JSON, and post nothing")
    .addHelpText(
      "after",
      examples(
        "comment src/range.ts:40-42 -m 'Is the end inclusive?'",
        "comment src/range.ts:41 --suggest --pending",
        "comment < notes.md",
      ),
    )
    .action(async (place: string | undefined, flags: CommentFlags) =>
      (await import("./conversation/create.js")).comment(io, place, flags),
    );
}
