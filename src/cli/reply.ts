import type { Command } from "commander";
import { examples, messageOption, pullCommand } from "./arguments.js";
import type { ReplyFlags } from "./conversation/create.js";
import type { Io } from "./io.js";

export function addReply(program: Command, io: Io): void {
  pullCommand(program, "reply")
    .description("reply in a review thread")
    .argument("<id>", "the number of any comment in the thread")
    .addOption(messageOption())
    .option("--pending", "start a pending review with it; a reply always joins one that is open")
    .addHelpText("after", examples("reply 2104937551 -m 'Fixed in the last push.'"))
    .action(async (id: string, flags: ReplyFlags) =>
      (await import("./conversation/create.js")).reply(io, id, flags),
    );
}
