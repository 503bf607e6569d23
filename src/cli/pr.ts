import type { Command } from "commander";
import { usageError } from "../errors.js";
import { examples, pullCommand, type PullFlags } from "./arguments.js";
import type { Io } from "./io.js";

export function addPr(program: Command, io: Io): void {
  pullCommand(program, "pr")
    .description("do the bot's job for one pull request under your token, and print what it would write")
    .usage("[options] [N | URL]")
    .argument("[pull]", "default: the current branch's")
    .option("--post", "write it")
    .addHelpText("after", examples("pr", "pr https://github.com/OWNER/NAME/pull/12 --post"))
    .action(async (pull: string | undefined, flags: PullFlags & { post?: boolean }) => {
      if (pull !== undefined && flags.pr !== undefined)
        throw usageError("The pull request is named twice. Leave out --pr.");
      await (await import("./job/pull.js")).reviewPull(io, { ...flags, pr: pull ?? flags.pr });
    });
}
