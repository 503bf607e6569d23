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

export interface PullFlags {
  pr?: string;
  repo?: string;
}

export interface MessageFlags extends PullFlags {
  message?: string;
}

/** A command about the current branch's pull request. */
export function pullCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .option("--pr <number>", "the pull request, by number or URL (default: the current branch's)")
    .option("--repo <owner/name>", "the repository (default: from the remotes)");
}

export function messageOption(): Option {
  return new Option("-m, --message <text>", "the text (default: standard input, or else $EDITOR)");
}

/** As in git, the value comes after `=`, so that `--color main...topic` is a flag and a range. */
export function colorOptions(command: Command): Command {
  const parse = command.parseOptions.bind(command);
  command.parseOptions = (words) => {
    const end = words.includes("--") ? words.indexOf("--") : words.length;
    const isBare = (word: string, at: number): boolean =>
      at < end && word === "--color" && !WHEN.includes(words[at + 1] ?? "");
    return parse(words.map((word, at) => (isBare(word, at) ? "--color=always" : word)));
  };
  return command
    .addOption(new Option("--color [when]", "use colours even in a pipe").choices(WHEN))
    .option("--no-color", "use no colours");
}

const WHEN = ["auto", "always", "never"];
