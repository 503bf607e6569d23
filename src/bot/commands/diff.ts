import { omissionsOf } from "../../analysis/files/changed-files.js";
import { code, say, size } from "../../phrase.js";
import { usageError } from "../../errors.js";
import { diffTrees, sizeOf } from "../../git/diff.js";
import { endsOfDiff } from "../../git/diff-ends.js";
import { formatRange, parseRange } from "../../git/range.js";
import { bytesOf, fittedFence, markdownOf, paragraphs } from "../../render/markdown.js";
import { fittedPatch } from "../../render/patch.js";
import { visibleLine } from "../../render/visible.js";
import { type CommandContext, resolveHere } from "./context.js";

export async function diffCommand(context: CommandContext, args: string[]): Promise<string> {
  const { sandbox } = context;
  const split = args.includes("--") ? args.indexOf("--") : args.length;
  const range = parseRange(args.slice(0, split));
  const objects = await resolveHere(context, [range.base, range.head]);
  const { ends, blobs, caveat } = await endsOfDiff(sandbox, objects, range.direct);
  if (blobs) throw usageError("Those are files. Give two commits, and the path after --.");

  const diff = await diffTrees(sandbox.git, ...ends, { pathspecs: sandbox.pathspecs(args.slice(split + 1)) });
  const { files } = diff;
  const numstat = files.map(({ additions, deletions, path, oldPath }) =>
    [
      additions ?? "-",
      deletions ?? "-",
      visibleLine(oldPath === undefined ? path : `${oldPath} => ${path}`),
    ].join("\t"),
  );
  const top = paragraphs(
    markdownOf(
      say`${code(formatRange(range))}: ${files.length > 0 ? size(sizeOf(files)) : "no differences"}.`,
    ),
    caveat && markdownOf([code(caveat)]),
    omissionsOf(diff).join(" "),
    files.length > 0 && fittedFence(numstat, numstat.length, context.bytes / 4),
  );
  return paragraphs(top, files.length > 0 && fittedPatch(files, context.bytes - bytesOf(top)));
}
