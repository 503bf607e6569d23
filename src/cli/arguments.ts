import { type Command, Option } from "commander";

export function formatOption(...formats: string[]): Option {
  return new Option("--format <format>", "how to print").choices(formats).default(formats[0]);
}

export function examples(...lines: string[]): string {
  return `\nExample${lines.length > 1 ? "s" : ""}:\n${lines.map((line) => `  threedot ${line}`).join("\n")}`;
}

/** Commander drops the `--` between revisions and paths, so it is looked for in the words as they were typed. */
export function splitAtDashes(command: Command): { revisions: string[]; paths: string[] } {
  const typed = command.parent?.args ?? [];
  const paths = typed.includes("--") ? typed.slice(typed.indexOf("--") + 1) : [];
  return { revisions: command.args.slice(0, command.args.length - paths.length), paths };
}
