import type { Command } from "commander";
import type { Io } from "./io.js";

export function addPr(program: Command, io: Io): void {
  void [program, io];
}
