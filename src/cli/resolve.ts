import type { Command } from "commander";
import { examples, pullCommand, type PullFlags } from "./arguments.js";
import type { Io } from "./io.js";

export function addResolve(program: Command, io: Io): void {
  pullCommand(program, "resolve")
    .description("mark a review thread as resolved")
    .argument("<id>", "the number of any comment in the thread")
    .addHelpText("after", examples("resolve 2104937551"))
    .action(async (id: string, flags: PullFlags) =>
      (await import("./conversation/change.js")).resolve(io, id, flags, true),
    );
}
