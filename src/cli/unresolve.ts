import type { Command } from "commander";
import { examples, pullCommand, type PullFlags } from "./arguments.js";
import type { Io } from "./io.js";

export function addUnresolve(program: Command, io: Io): void {
  pullCommand(program, "unresolve")
    .description("open a resolved review thread again")
    .argument("<id>", "the number of any comment in the thread")
    .addHelpText("after", examples("unresolve 2104937551"))
    .action(async (id: string, flags: PullFlags) =>
      (await import("./conversation/change.js")).resolve(io, id, flags, false),
    );
}
