import { parse } from "yaml";
import { z } from "zod";
import { messageOf } from "../errors.js";
import { decodeTextFile } from "../text-file.js";
import { clip, code, list, type Part, type Phrase, say } from "./phrase.js";
import { WARNING_CODES } from "./report.js";
import { DEFAULT_SETTINGS, defaultsBecause, FAIL_ON, type LoadedSettings } from "./settings.js";

const MOST_COMMENTS = 100;

function oneOf<const Words extends readonly string[]>(
  words: Words,
): z.ZodEnum<{ [Word in Words[number]]: Word }> {
  return z.enum(words, { error: `one of ${words.join(", ")}` });
}

const error = "a list of strings, each of 1 to 200 characters";
// What was saved in a legacy code page would silently match nothing.
const text = z
  .string({ error })
  .min(1, { error })
  .max(200, { error })
  .refine((value) => !value.includes("\ufffd"), { error: "saved as UTF-8" });
const strings = z.array(text, { error }).default([]);
const severity = oneOf(["off", "notice", "warning", "error"]).optional();
const mapping = { error: "a mapping of keys to values" };

const ignore = z.strictObject(
  {
    authors: strings.describe("Logins whose pull requests are left alone."),
    labels: strings.describe("Labels that keep threedot away from a pull request."),
  },
  mapping,
);

export const settingsSchema = z.strictObject(
  {
    inline: oneOf(["all", "notable", "off"])
      .default(DEFAULT_SETTINGS.inline)
      .describe("Which hunks get a comment."),
    max_comments: z
      .int({ error: `a whole number from 0 to ${MOST_COMMENTS}` })
      .min(0)
      .max(MOST_COMMENTS)
      .default(DEFAULT_SETTINGS.max_comments)
      .describe("The most live hunk comments on one pull request."),
    generated: strings.describe("Globs of generated files, beside .gitattributes and the built-in list."),
    ignore: ignore.prefault({}),
    fail_on: oneOf(FAIL_ON)
      .default(DEFAULT_SETTINGS.fail_on)
      .describe("The severity at which the check run fails."),
    warnings: z
      .strictObject(Object.fromEntries(WARNING_CODES.map((name) => [name, severity])), mapping)
      .default({})
      .describe("A new severity for a warning, or off."),
  },
  mapping,
);

const KNOWN_KEYS: Record<string, readonly string[]> = {
  "": Object.keys(settingsSchema.shape),
  ignore: Object.keys(ignore.shape),
  warnings: WARNING_CODES,
};

/** A wrong key or value is named and falls back to its default; the other keys still apply. */
export function parseSettings(bytes: Uint8Array): LoadedSettings {
  let document: unknown;
  try {
    // A key with nothing after it, as when its entries are commented out, counts as absent.
    document = parse(decodeTextFile(bytes), (_key, value) => value ?? undefined, { logLevel: "error" }) ?? {};
  } catch (cause) {
    const reason = messageOf(cause).split("\n")[0]!.replace(/:$/, "");
    return defaultsBecause(say`It is not valid YAML: ${code(clip(reason, 200))}.`);
  }

  const problems: Phrase[] = [];
  for (const issue of settingsSchema.safeParse(document).error?.issues ?? []) {
    const path = issue.path.filter((key) => typeof key === "string");
    if (issue.code === "unrecognized_keys") {
      const known = KNOWN_KEYS[path.join(".")]!;
      const unknown = issue.keys.map((key) => keyName([...path, key]));
      problems.push(
        say`Unknown key ${list(unknown)}. The keys there are ${list(known.map(code), known.length)}.`,
      );
      for (const key of issue.keys) removeKey(document, [...path, key]);
    } else if (path.length === 0) {
      return defaultsBecause(say`It must be ${issue.message}.`);
    } else {
      const value = removeKey(document, path);
      if (value === undefined) continue;
      const shown = typeof value === "object" ? [] : say`, not ${code(clip(JSON.stringify(value), 60))}`;
      problems.push(say`${keyName(path)} must be ${issue.message}${shown}.`);
    }
  }
  return { settings: settingsSchema.parse(document), problems };
}

function keyName(path: string[]): Part {
  return code(clip(path.join("."), 60));
}

function removeKey(document: unknown, path: string[]): unknown {
  type Mapping = Record<string, unknown>;
  const parent = path.slice(0, -1).reduce((inner, key) => inner[key] as Mapping, document as Mapping);
  const value = parent[path.at(-1)!];
  delete parent[path.at(-1)!];
  return value;
}
