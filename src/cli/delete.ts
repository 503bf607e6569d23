import type { Command } from "commander";
import { examples, pullCommand, type PullFlags } from "./arguments.js";
import type { Io } from "./io.js";

export function addDelete(program: Command, io: Io): void {
  pullCommand(program, "delete")
    .description("delete a comment")
    .argument("<id>", "the comment's number, as comments prints it")
    .addHelpText("after", examples("delete 2104937551"))
    .action(async (id: string, flags: PullFlags) =>
      (await import("./conversation/change.js")).remove(io, id, flags),
    );
}
