import { type Phrase, say } from "../phrase.js";
import type { Severity, WarningCode } from "./warning-codes.js";

export const SETTINGS_PATH = ".github/threedot.yml";
export const SETTINGS_PATHS = [SETTINGS_PATH, ".github/threedot.yaml"];
export const FAIL_ON = ["error", "warning", "never"] as const;

export interface Settings {
  inline: "auto" | "findings" | "all" | "notable" | "off";
  annotations: boolean;
  neighbours: boolean;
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
  inline: "auto",
  annotations: true,
  neighbours: true,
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

export function reaches(warnings: { severity: Severity }[], failOn: Settings["fail_on"]): boolean {
  return failOn !== "never" && warnings.some(({ severity }) => severity === "error" || severity === failOn);
}
