import { type Command, Option } from "commander";
import { examples, pullCommand } from "./arguments.js";
import type { SubmitFlags } from "./conversation/finish.js";
import type { Io } from "./io.js";

export function addSubmit(program: Command, io: Io): void {
  pullCommand(program, "submit")
    .description("finish your review with a verdict, and post its pending comments")
    .usage("[options] --approve|--request-changes|--comment|--discard")
    .addOption(new Option("--approve", "approve the pull request").conflicts(["requestChanges", "comment"]))
    .addOption(new Option("--request-changes", "ask for changes before it is merged").conflicts("comment"))
    .option("--comment", "neither approve nor ask for changes")
    .addOption(
      new Option("--discard", "delete your pending review and its comments").conflicts([
        "approve",
        "requestChanges",
        "comment",
        "message",
        "commit",
      ]),
    )
    .option(
      "-m, --message <text>",
      "the review's text (default: standard input, or if it needs one, $EDITOR)",
    )
    .option("--commit <id>", "the head that was read: approve no other")
    .option("--dry-run", "print what is pending, as JSON, and change nothing")
    .addHelpText("after", examples("submit --approve", "submit --request-changes -m 'The guard must stay.'"))
    .action(async (flags: SubmitFlags) => (await import("./conversation/finish.js")).submit(io, flags));
}
