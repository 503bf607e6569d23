import { readBlob } from "../git/blobs.js";
import { type FilePatch, isRegularFile } from "../git/patch.js";
import type { Git } from "../git/run.js";
import { code, say } from "../phrase.js";
import { SETTINGS_PATHS, type SettingsFile, unusable } from "./settings.js";

const MOST_BYTES = 64 * 1024;
const TOO_LARGE = say`It is larger than 64 KiB. Shorten it.`;

export async function readSettings(
  content: Uint8Array | undefined,
  options?: { quote: boolean },
): Promise<SettingsFile> {
  if (!content) return unusable(say`It must be a regular file of at most 64 KiB.`);
  if (content.length > MOST_BYTES) return unusable(TOO_LARGE);
  // The parsers take longer to load than a small review takes to run, so they wait for a file.
  const { parseSettingsFile } = await import("./parser.js");
  return parseSettingsFile(content, options);
}

/** `found` holds those of `SETTINGS_PATHS` that the base has. */
export async function readOwnSettings(
  git: Git,
  found: FilePatch[],
): Promise<(SettingsFile & { path: string }) | undefined> {
  const [file, twin] = SETTINGS_PATHS.flatMap((path) => found.filter((one) => one.path === path));
  if (!file) return undefined;
  const { problems, ...rest } = await readCommitted(git, file);
  const unread = twin ? [say`It is read in place of ${code(twin.path)}. Keep only one of the two.`] : [];
  return { ...rest, path: file.path, problems: [...unread, ...problems] };
}

async function readCommitted(git: Git, file: FilePatch): Promise<SettingsFile> {
  if (!isRegularFile(file)) return unusable(say`It is a link. Make it a regular file.`);
  // The parsers load while git reads.
  const [content] = await Promise.all([readBlob(git, file.newOid, MOST_BYTES), import("./parser.js")]);
  return content ? readSettings(content) : unusable(TOO_LARGE);
}
