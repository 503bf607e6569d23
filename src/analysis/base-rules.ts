import { adoptAttributes } from "../git/attributes.js";
import type { Sandbox } from "../git/sandbox.js";
import { type LoadedSettings, loadSettings, SETTINGS_PATH } from "./settings.js";

export interface BaseRules extends LoadedSettings {
  hasAttributes: boolean;
}

/** Settings and attributes come from the base, so that a branch cannot hide its own files. */
export async function adoptBase(sandbox: Sandbox, base: string): Promise<BaseRules> {
  const { hasAttributes, found } = await adoptAttributes(sandbox, base, [SETTINGS_PATH]);
  return { hasAttributes, ...(await loadSettings(sandbox.git, found[0])) };
}
