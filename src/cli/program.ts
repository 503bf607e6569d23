import { existsSync, readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { Command, CommanderError } from "commander";
import { messageOf, usageError } from "../errors.js";
import { addBrowse } from "./browse.js";
import { addComment } from "./comment.js";
import { addComments } from "./comments.js";
import { addDelete } from "./delete.js";
import { addDiff } from "./diff.js";
import { addDoctor } from "./doctor.js";
import { addEdit } from "./edit.js";
import { addInterdiff } from "./interdiff.js";
import { type Io, tell } from "./io.js";
import { addPr } from "./pr.js";
import { addReply } from "./reply.js";
import { addResolve } from "./resolve.js";
import { addReview } from "./review.js";
import { addServe } from "./serve.js";
import { addSubmit } from "./submit.js";
import { addUnresolve } from "./unresolve.js";

/** Each loads what it needs only when it runs, so that a small review never waits for Probot or Octokit. */
const COMMANDS = [
  addReview,
  addDiff,
  addInterdiff,
  addPr,
  addServe,
  addDoctor,
  addComments,
  addComment,
  addReply,
  addSubmit,
  addEdit,
  addDelete,
  addResolve,
  addUnresolve,
  addBrowse,
];

export async function runCli(args: string[], io: Io): Promise<number> {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")) as {
    version: string;
  };
  const program = new Command("threedot")
    .description(
      "Warns when a branch merges cleanly but breaks a call or an import, and shows only the lines that need reading.",
    )
    .version(version)
    .enablePositionalOptions()
    .option("-C <dir>", "run as if started in this directory", (dir) => (io.cwd = enter(io.cwd, dir)))
    .addHelpText("after", "\nExample:\n  threedot -C ~/project review main...topic")
    .configureOutput({
      writeOut: (text) => io.stdout.write(text),
      writeErr: (text) => io.stderr.write(text),
      outputError: (text) =>
        tell(
          io,
          `${text
            .trim()
            .replace(/^error: /, "")
            .replace(/\n/g, " ")
            .replace(/[^.)]$/, "$&.")} See --help.`,
        ),
    })
    .exitOverride();
  for (const add of COMMANDS) add(program, io);

  try {
    await program.parseAsync(args, { from: "user" });
    return io.exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    tell(io, messageOf(error));
    return 2;
  }
}

function enter(cwd: string, dir: string): string {
  const path = resolve(cwd, dir);
  if (existsSync(path) && statSync(path).isDirectory()) return path;
  throw usageError(`${dir} is not a directory. Give -C the path of a git repository.`);
}
