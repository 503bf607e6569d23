import { setTimeout as sleep } from "node:timers/promises";
import type { InheritedFile, SettingsAddress, SettingsSource } from "../settings/inheritance.js";
import type { Client } from "../github/client.js";
import { isPublic, readFirstFile } from "../github/contents.js";
import { GitHubError } from "../github/errors.js";
import type { Bot } from "./workspace.js";

const PAUSES_MS = [250, 1000];

export async function readInherited(
  client: Client,
  address: SettingsAddress,
): Promise<InheritedFile | undefined> {
  const file = await readFirstFile(client, address, address.paths);
  return file && { ...file, mayBeQuoted: () => isPublic(client, address).catch(() => false) };
}

/** A passing fault should not get a pull request reviewed by other settings, nor a lasting one stop its review. */
export async function readPatiently(bot: Bot, address: SettingsAddress): ReturnType<SettingsSource["read"]> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await (bot.readInherited ? bot.readInherited(address) : readInherited(bot.client, address));
    } catch (error) {
      if (!(error instanceof GitHubError)) throw error;
      const pauseMs = PAUSES_MS[attempt];
      if (!error.transient || pauseMs === undefined) return { failure: error.message };
      await sleep(pauseMs, undefined, { signal: bot.signal });
    }
  }
}
