import { type Command, Option } from "commander";
import { usageError } from "../errors.js";
import { adoptAttributes } from "../git/attributes.js";
import { printDiff, type PrintOptions } from "../git/diff.js";
import { endsOfDiff } from "../git/diff-ends.js";
import { printFileDiff } from "../git/no-index.js";
import { parseRange } from "../git/range.js";
import { openRepository } from "../git/repository.js";
import { resolveObjects } from "../git/revisions.js";
import { withSandbox } from "../git/sandbox.js";
import { paintPatchLine, paintStatLine } from "../render/patch.js";
import { colorOptions, examples, splitAtDashes } from "./arguments.js";
import { type Io, paletteOf, print, tell, useColor, type When } from "./io.js";

interface Flags {
  numstat?: boolean;
  nameStatus?: boolean;
  stat?: boolean;
  color?: When;
  z?: boolean;
  ignoreAllSpace?: boolean;
  index: boolean;
}

export function addDiff(program: Command, io: Io): void {
  colorOptions(program.command("diff"))
    .description("print a diff exactly as git does with its default settings")
    .usage("[options] <A...B | A..B | A B> [-- path...]\n       threedot diff [options] --no-index X Y")
    .argument("[range...]")
    .addOption(new Option("--numstat", "lines added and removed in each file").conflicts("nameStatus"))
    .addOption(new Option("--stat", "the same as a graph").conflicts(["numstat", "nameStatus"]))
    .option("--name-status", "the status of each file")
    .option("-z", "end fields with NUL, and quote no path")
    .option("-w, --ignore-all-space", "ignore white space")
    .option("--no-index", "compare two files, pipes or - in place of revisions")
    .addHelpText(
      "after",
      examples("diff main...topic --numstat -- src", "diff --no-index <(sort a.txt) b.txt"),
    )
    .action(async (words: string[], flags: Flags, command: Command) => {
      useColor(io, flags.color);
      const format = flags.stat
        ? "stat"
        : flags.numstat
          ? "numstat"
          : flags.nameStatus
            ? "name-status"
            : "patch";
      const options: PrintOptions = { format, nulTerminated: flags.z, ignoreSpace: flags.ignoreAllSpace };
      if (flags.index) return diffRange(io, splitAtDashes(command), options);
      if (words.length !== 2)
        throw usageError("--no-index compares two files. Give exactly two; one may be -.");
      const request = {
        ...options,
        names: words as [string, string],
        cwd: io.cwd,
        stdin: io.stdin,
        signal: io.signal,
      };
      return printFileDiff(request, (output) => show(io, output, options));
    });
}

async function diffRange(
  io: Io,
  { revisions, paths }: ReturnType<typeof splitAtDashes>,
  options: PrintOptions,
): Promise<void> {
  const range = parseRange(revisions);
  const repository = await openRepository(io.cwd, io.signal, io.env);
  const objects = await resolveObjects(repository.git, [range.base, range.head]);
  await withSandbox(repository, async (sandbox) => {
    const { ends, blobs, caveat } = await endsOfDiff(sandbox, objects, range.direct);
    if (caveat) tell(io, `warning: ${caveat}`);
    if (!blobs) await adoptAttributes(sandbox, objects[0]!.oid);
    // A reader in a pager may take any time, and only git's own warnings go to standard error.
    const call = {
      deadlineMs: 2 ** 31 - 1,
      onStderr: (text: string) => /^warning: .*rename/.test(text) && io.stderr.write(text),
    };
    await show(
      io,
      printDiff(sandbox.git, ends, { ...options, blobs, pathspecs: sandbox.pathspecs(paths) }, call),
      options,
    );
  });
}

/** Into a pipe, git's bytes as they are. On a terminal or with --color, in colour and with control characters spelled out. */
async function show(
  io: Io,
  output: AsyncIterable<Buffer>,
  { format, nulTerminated }: PrintOptions,
): Promise<void> {
  if (!(io.stdout.isTTY || io.color) || nulTerminated) return print(io, output);
  const paint = paletteOf(io, format === "patch" || format === "stat");
  const paintLine = format === "stat" ? paintStatLine : paintPatchLine;
  async function* painted(): AsyncGenerator<string, void> {
    const decoder = new TextDecoder();
    let rest = "";
    for await (const chunk of output) {
      const [first = "", ...others] = decoder.decode(chunk, { stream: true }).split("\n");
      const lines = [rest + first, ...others];
      rest = lines.pop()!;
      yield lines.map((line) => `${paintLine(line, paint)}\n`).join("");
    }
  }
  return print(io, painted());
}
