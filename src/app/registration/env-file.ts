import {
  accessSync,
  constants,
  existsSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { parse } from "dotenv";
import { messageOf, ThreedotError } from "../../errors.js";
import { decodeTextFile } from "../../text-file.js";

type Values = Record<string, string | undefined>;

const ENV_FILE = ".env";
const located = (file: string): string => (existsSync(file) ? realpathSync(file) : resolve(file));
const textOf = (file: string): string => (existsSync(file) ? decodeTextFile(readFileSync(file)) : "");

/** Checked before registering, because GitHub tells the credentials only once. */
export function requireWritableEnvFile(): void {
  try {
    accessSync(dirname(located(ENV_FILE)), constants.W_OK);
  } catch (error) {
    throw new ThreedotError(
      "config",
      `The App's credentials could not be saved to .env: ${messageOf(error)}. Start in a writable folder.`,
    );
  }
}

/** Those of `names` that the environment itself sets. At the next start they would hide the file's values. */
export function shadowed(env: NodeJS.ProcessEnv, names: string[]): string[] {
  const inFile = parse(textOf(ENV_FILE));
  return names.filter((name) => env[name] !== undefined && env[name] !== inFile[name]);
}

/** Keeps every line that the file has, and leaves it readable by its owner alone. */
export function saveToEnvFile(values: Values, file = ENV_FILE): void {
  const target = located(file);
  let text = textOf(target);
  for (const [name, value] of Object.entries(values)) {
    if (!value || parse(text)[name] === value) continue;
    const line = `${name}=${quoted(value)}`;
    const filledIn = text.replace(new RegExp(`^${name}=[ \\t]*$`, "m"), () => line);
    // Of two lines for one name, the later counts.
    text = parse(filledIn)[name] === value ? filledIn : `${text.replace(/[^\n]$/, "$&\n")}${line}\n`;
  }
  // A full disk or a crash must not leave half a file.
  const draft = `${target}.${process.pid}.new`;
  try {
    writeFileSync(draft, text, { mode: 0o600, flag: "wx", flush: true });
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** For when `.env` cannot be written after all. Gives the path of the file. */
export function saveElsewhere(values: Values): string {
  const file = join(mkdtempSync(join(tmpdir(), "threedot-credentials-")), ENV_FILE);
  saveToEnvFile(values, file);
  return file;
}

function quoted(value: string): string {
  return /^[\w./:+=-]+$/.test(value) ? value : `"${value.replaceAll("\r", "\\r").replaceAll("\n", "\\n")}"`;
}
