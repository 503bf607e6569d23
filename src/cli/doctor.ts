import { type Command, InvalidArgumentError, Option } from "commander";
import { examples, formatOption, pullCommand } from "./arguments.js";
import type { DoctorFlags } from "./doctor/run.js";
import type { Io } from "./io.js";

const LONGEST_TIMEOUT_S = 600;

export function addDoctor(program: Command, io: Io): void {
  pullCommand(program, "doctor")
    .description("check the set-up of the App or of this terminal, and name the remedy for each fault")
    .addOption(new Option("--only <part>", "default: each part that is set up").choices(["app", "terminal"]))
    .option("--timeout <seconds>", "how long to wait for each answer", seconds, 10)
    .addOption(formatOption("text", "json"))
    .addHelpText(
      "after",
      `\nIt changes nothing and prints no secret. The exit code is 1 if a check fails.\n${examples("doctor", "doctor --only app --format json")}`,
    )
    .action(async (flags: DoctorFlags) => (await import("./doctor/run.js")).diagnose(io, flags));
}

function seconds(text: string): number {
  const value = Number(text);
  if (value > 0 && value <= LONGEST_TIMEOUT_S) return value;
  throw new InvalidArgumentError(`Give a number above 0 and up to ${LONGEST_TIMEOUT_S}.`);
}
