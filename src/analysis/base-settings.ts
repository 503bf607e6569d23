import { adoptAttributes } from "../git/attributes.js";
import type { Sandbox } from "../git/sandbox.js";
import { inheritSettings, type SettingsSource } from "../settings/inheritance.js";
import { readOwnSettings } from "../settings/read.js";
import { type LoadedSettings, SETTINGS_PATHS } from "../settings/settings.js";

export interface BaseSettings extends LoadedSettings {
  hasAttributes: boolean;
}

/**
 * Settings and attributes come from the base, so that a branch cannot hide its own files. Settings are
 * inherited only with a `source`.
 */
export async function adoptBase(
  sandbox: Sandbox,
  base: string,
  source?: SettingsSource,
): Promise<BaseSettings> {
  const { hasAttributes, found } = await adoptAttributes(sandbox, base, SETTINGS_PATHS);
  return { hasAttributes, ...(await inheritSettings(await readOwnSettings(sandbox.git, found), source)) };
}
