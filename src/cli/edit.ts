import type { Command } from "commander";
import { examples, type MessageFlags, messageOption, pullCommand } from "./arguments.js";
import type { Io } from "./io.js";

export function addEdit(program: Command, io: Io): void {
  pullCommand(program, "edit")
    .description("replace the text of a comment")
    .argument("<id>", "the comment's number, as comments prints it")
    .addOption(messageOption())
    .addHelpText("after", examples("edit 2104937551 -m 'Fixed, with a test.'"))
    .action(async (id: string, flags: MessageFlags) =>
      (await import("./conversation/change.js")).edit(io, id, flags),
    );
}
