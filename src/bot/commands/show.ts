import { code, count, say } from "../../phrase.js";
import { usageError } from "../../errors.js";
import { prettyObject } from "../../git/blobs.js";
import { LIMITS } from "../../limits.js";
import { fittedFence, markdownOf, paragraphs } from "../../render/markdown.js";
import { type CommandContext, resolveHere, splitLines } from "./context.js";

/** Git looks this far for a NUL. */
const SNIFFED_BYTES = 8000;

export async function showCommand(context: CommandContext, args: string[]): Promise<string> {
  if (args.length !== 1)
    throw usageError("show takes one revision, as in /threedot show HEAD:README.md#L1-L9.");
  const [name, wanted] = splitLines(args[0]!);
  const { oid, type, size } = (await resolveHere(context, [name], false))[0]!;
  const heading = markdownOf(say`${code(args[0]!)}: ${type} ${code(oid)}, ${count(size, "byte")}.`);
  if (wanted && type !== "blob") throw usageError(`'${name}' is a ${type}, and only a file has lines.`);
  if (size > LIMITS.blobBytes) return `${heading} It is too large to show.`;

  const content = await prettyObject(context.sandbox.git, oid);
  if (content.subarray(0, SNIFFED_BYTES).includes(0)) return `${heading} It is binary.`;
  const all = content.length === 0 ? [] : content.toString().replace(/\n$/, "").split("\n");
  if (wanted && wanted.first > all.length)
    throw usageError(`'${name}' has only ${count(all.length, "line")}.`);
  const lines = wanted ? all.slice(wanted.first - 1, wanted.last) : all;
  const language = type === "blob" ? /\.([a-z]{1,10})$/.exec(name)?.[1] : undefined;
  // GitHub acts on a fence of these kinds instead of showing it.
  const inert = /^(mermaid|geojson|topojson|stl|math|suggestion)$/.test(language ?? "")
    ? undefined
    : language;
  return paragraphs(
    heading,
    lines.length > 0 && fittedFence(lines, lines.length, context.bytes - 1500, inert),
  );
}
