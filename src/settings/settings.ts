import { readBlob } from "../git/blobs.js";
import { type FilePatch, isRegularFile } from "../git/patch.js";
import type { Git } from "../git/run.js";
import { code, type Phrase, say } from "../phrase.js";
import type { Severity, WarningCode } from "./warning-codes.js";

export const SETTINGS_PATH = ".github/threedot.yml";
export const SETTINGS_PATHS = [SETTINGS_PATH, ".github/threedot.yaml"];
export const FAIL_ON = ["error", "warning", "never"] as const;
const MOST_BYTES = 64 * 1024;
const TOO_LARGE = say`It is larger than 64 KiB. Shorten it.`;

export interface Settings {
  inline: "all" | "notable" | "off";
  max_comments: number;
  generated: string[];
  ignore: { authors: string[]; labels: string[] };
  fail_on: (typeof FAIL_ON)[number];
  warnings: Partial<Record<WarningCode, Severity | "off">>;
}

/** The valid keys of one file. */
export type GivenSettings = Partial<Omit<Settings, "ignore">> & { ignore?: Partial<Settings["ignore"]> };

/** The file that `_extends` names. */
export interface Parent {
  written: string;
  owner?: string | undefined;
  repo: string;
  path?: string | undefined;
}

export interface SettingsFile {
  given: GivenSettings;
  parent?: Parent | undefined;
  problems: Phrase[];
}

export interface LoadedSettings {
  settings: Settings;
  /** Each starts with the file that it is in. */
  problems: Phrase[];
}

export const DEFAULT_SETTINGS: Settings = {
  inline: "all",
  max_comments: 20,
  generated: [],
  ignore: { authors: [], labels: [] },
  fail_on: "error",
  warnings: {},
};

/** As Probot merges: later layers win, mappings merge key by key, and lists are joined. */
export function mergeSettings(layers: GivenSettings[]): Settings {
  return layers.reduce<Settings>(
    (merged, layer) => ({
      ...merged,
      ...layer,
      generated: [...merged.generated, ...(layer.generated ?? [])],
      ignore: {
        authors: [...merged.ignore.authors, ...(layer.ignore?.authors ?? [])],
        labels: [...merged.ignore.labels, ...(layer.ignore?.labels ?? [])],
      },
      warnings: { ...merged.warnings, ...layer.warnings },
    }),
    DEFAULT_SETTINGS,
  );
}

export function unusable(problem: Phrase): SettingsFile {
  return { given: {}, problems: [problem] };
}

export function aboutFile(name: Phrase, problems: Phrase[]): Phrase[] {
  return problems.map((problem) => say`${name}: ${problem}`);
}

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

export function reaches(warnings: { severity: Severity }[], failOn: Settings["fail_on"]): boolean {
  return failOn !== "never" && warnings.some(({ severity }) => severity === "error" || severity === failOn);
}
