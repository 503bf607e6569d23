import { readBlob } from "../git/blobs.js";
import { type FilePatch, isRegularFile } from "../git/patch.js";
import type { Git } from "../git/run.js";
import { type Phrase, say } from "./phrase.js";
import type { Severity, WarningCode } from "./report.js";

export const SETTINGS_PATH = ".github/threedot.yml";
export const FAIL_ON = ["error", "warning", "never"] as const;
const MOST_BYTES = 64 * 1024;

export interface Settings {
  inline: "all" | "notable" | "off";
  max_comments: number;
  generated: string[];
  ignore: { authors: string[]; labels: string[] };
  fail_on: (typeof FAIL_ON)[number];
  warnings: Partial<Record<WarningCode, Severity | "off">>;
}

export interface LoadedSettings {
  settings: Settings;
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

export function defaultsBecause(...problems: Phrase[]): LoadedSettings {
  return { settings: DEFAULT_SETTINGS, problems };
}

export async function loadSettings(git: Git, file: FilePatch | undefined): Promise<LoadedSettings> {
  if (!file) return defaultsBecause();
  if (!isRegularFile(file)) return defaultsBecause(say`It is a link. Make it a regular file.`);
  // The parsers take longer to load than a small review takes to run, so they wait for a file.
  const [content, { parseSettings }] = await Promise.all([
    readBlob(git, file.newOid, MOST_BYTES),
    import("./settings-parser.js"),
  ]);
  return content ? parseSettings(content) : defaultsBecause(say`It is larger than 64 KiB. Shorten it.`);
}

export function reaches(warnings: { severity: Severity }[], failOn: Settings["fail_on"]): boolean {
  return failOn !== "never" && warnings.some(({ severity }) => severity === "error" || severity === failOn);
}
