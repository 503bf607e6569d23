import { createHash } from "node:crypto";
import type { Place } from "../../phrase.js";
import type { Analysis } from "../../report/model.js";

/**
 * Equal for two analyses that say the same, however far the base has moved between them. A link to the base's
 * lines stays true at the tip that it names, so that tip is left out.
 */
export function digestOf(analysis: Analysis): string {
  const { files, base } = analysis;
  const hash = createHash("sha256");
  // A file at a time, as all of them may not fit in one string.
  for (const part of [{ ...analysis, base: base.name, behind: 0, rulesRun: [], files: [] }, ...files])
    hash.update(JSON.stringify(part, withoutBulk));
  return hash.digest("hex");
}

function withoutBulk(key: string, value: unknown): unknown {
  if (key === "place") return { ...(value as Place), commit: undefined };
  // The file's blobs decide these.
  if (key === "lines" && Array.isArray(value)) return undefined;
  return value instanceof Uint8Array ? Buffer.from(value).toString("base64") : value;
}
