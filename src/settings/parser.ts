import { posix } from "node:path";
import { type Document, isMap, isScalar, LineCounter, parseDocument } from "yaml";
import { z } from "zod";
import { messageOf } from "../errors.js";
import { decodeTextFile } from "../text-file.js";
import { clip, code, list, type Part, type Phrase, say } from "../phrase.js";
import { WARNING_CODES } from "./warning-codes.js";
import { removeUnquoted, type Unquoted, unquotedAt } from "./quoting.js";
import {
  DEFAULT_SETTINGS,
  FAIL_ON,
  type GivenSettings,
  type LoadedSettings,
  mergeSettings,
  type Parent,
  type SettingsFile,
  unusable,
} from "./settings.js";

const MOST_COMMENTS = 100;
/** Probot's `[owner/]repository[:path]`, but with no `..` to lead a request elsewhere. */
const EXTENDS =
  /^(?!(?:.*[/:])?\.\.(?:[/:]|$))(?:(\w[\w-]*)\/)?(?!\.(?::|$))([\w.-]+)(?::([\w./-]+\.[Yy][Aa]?[Mm][Ll]))?$/;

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
const parentForm = { error: "written as repository, owner/repository or owner/repository:path.yml" };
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
    _extends: z
      .string(parentForm)
      .regex(EXTENDS, parentForm)
      .optional()
      .describe("The settings that these add to: repository, owner/repository or owner/repository:path.yml."),
    inline: oneOf(["auto", "findings", "all", "notable", "off"])
      .default(DEFAULT_SETTINGS.inline)
      .describe("Which hunks get a comment."),
    annotations: z
      .boolean({ error: "true or false" })
      .default(DEFAULT_SETTINGS.annotations)
      .describe("Whether hunks get annotations, which notify nobody."),
    neighbours: z
      .boolean({ error: "true or false" })
      .default(DEFAULT_SETTINGS.neighbours)
      .describe("Whether the summary names other open pull requests that this one conflicts with or breaks."),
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

/** The settings that one file gives by itself. */
export function parseSettings(bytes: Uint8Array): LoadedSettings {
  const { given, problems } = parseSettingsFile(bytes);
  return { settings: mergeSettings([given]), problems };
}

/**
 * A wrong key or value is named and left out; the other keys still apply. Without `quote`, the problems
 * hold line numbers and threedot's own words, and nothing that the file says.
 */
export function parseSettingsFile(bytes: Uint8Array, { quote } = { quote: true }): SettingsFile {
  const source = decodeTextFile(bytes);
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const hint = (value: Unquoted): Phrase => quotingHint(value, lineAt(value.offset), quote);

  let tree: Document;
  let document: unknown;
  let problems: Phrase[];
  try {
    tree = parseDocument(source, { lineCounter, logLevel: "error" });
    const [fault] = tree.errors;
    if (fault) {
      const unquoted = unquotedAt(source, fault.pos[0]);
      if (unquoted) return unusable(say`It is not valid YAML. ${hint(unquoted)}`);
      if (!quote) return unusable(say`It is not valid YAML at line ${lineAt(fault.pos[0])}.`);
      throw fault;
    }
    problems = removeUnquoted(tree).map(hint);
    // A key with nothing after it, as when its entries are commented out, counts as absent.
    document = tree.toJS({ reviver: (_key, value) => value ?? undefined }) ?? {};
  } catch (cause) {
    const reason = messageOf(cause).split("\n")[0]!.replace(/:$/, "");
    return unusable(say`It is not valid YAML${quote ? say`: ${code(clip(reason, 200))}` : []}.`);
  }

  for (const issue of settingsSchema.safeParse(document).error?.issues ?? []) {
    const path = issue.path.filter((key) => typeof key === "string");
    if (issue.code === "unrecognized_keys") {
      const known = KNOWN_KEYS[path.join(".")]!;
      const unknown = issue.keys.map((key) =>
        quote ? keyName([...path, key]) : say`on line ${lineAt(offsetOfKey(tree, path, key))}`,
      );
      problems.push(
        say`Unknown key ${list(unknown)}. The keys there are ${list(known.map(code), known.length)}.`,
      );
      for (const key of issue.keys) removeKey(document, [...path, key]);
    } else if (path.length === 0) {
      return unusable(say`It must be ${issue.message}.`);
    } else {
      const value = removeKey(document, path);
      if (value === undefined) continue;
      const shown =
        quote && typeof value !== "object" ? say`, not ${code(clip(JSON.stringify(value), 60))}` : [];
      // To YAML, `[ab]` is a list, `status: wip` a mapping and `1.0` a number.
      const isMisread =
        Array.isArray(value) && issue.code === "invalid_type" && issue.path.length > path.length;
      problems.push(
        say`${keyName(path)} must be ${issue.message}${shown}.${isMisread ? " Put quotes around each." : []}`,
      );
    }
  }
  const { _extends, ...given } = document as GivenSettings & { _extends?: string };
  return { given, parent: _extends === undefined ? undefined : parentOf(_extends), problems };
}

function parentOf(written: string): Parent {
  const [, owner, repo, path] = EXTENDS.exec(written)!;
  return { written, owner, repo: repo!, path: path && posix.join("/", path).slice(1) };
}

function quotingHint({ text, inList }: Unquoted, line: number, quote: boolean): Phrase {
  const quoted = JSON.stringify(quote ? clip(text, 60) : "*.snap");
  return say`Quote the glob or name on line ${line}, as in ${code(inList ? quoted : `[${quoted}]`)}, or YAML takes it for its own syntax.`;
}

function offsetOfKey(tree: Document, path: string[], name: string): number {
  const parent = tree.getIn(path, true);
  const keys = isMap(parent) ? parent.items.map(({ key }) => key).filter(isScalar) : [];
  return keys.find(({ value }) => String(value) === name)?.range?.[0] ?? 0;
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
