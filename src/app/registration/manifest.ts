import { randomBytes } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { parse } from "yaml";
import { messageOf, ThreedotError } from "../../errors.js";
import { decodeTextFile } from "../../text-file.js";

/** The fields that are read here. GitHub gets any others as they are. */
export interface Manifest {
  name: string;
  default_permissions?: Record<string, string> | null;
  hook_attributes?: { url?: string } | null;
  redirect_url?: string;
  callback_urls?: string[] | null;
}

/** threedot's own `app.yml`, overlaid with the one in the working directory. */
export function readManifest(): Manifest {
  const own = readFields(new URL("../../../app.yml", import.meta.url));
  const manifest = { ...own, ...(existsSync("app.yml") && readFields("app.yml")) };
  // No two Apps on one GitHub may share a name, so every team cannot have the default.
  const name = manifest.name === own.name ? `${own.name}-${randomBytes(3).toString("hex")}` : manifest.name;
  return { ...manifest, name };
}

function readFields(file: string | URL): Manifest {
  try {
    const fields: unknown = parse(decodeTextFile(readFileSync(file))) ?? {};
    if (typeof fields !== "object" || Array.isArray(fields)) throw new Error("it is not a map of settings");
    return fields as Manifest;
  } catch (error) {
    const cause = messageOf(error).replace(/:?\n.*/s, "");
    throw new ThreedotError("config", `app.yml cannot be read: ${cause}. Mend it, or remove it.`);
  }
}
