import { posix } from "node:path";
import { readActions } from "./actions.js";
import { readBun } from "./bun.js";
import { readCargo } from "./cargo.js";
import { readGoMod, readGoSum } from "./go.js";
import { readGradleCatalog } from "./gradle.js";
import { readNpm } from "./npm.js";
import { readNuGet } from "./nuget.js";
import { readPackageJson } from "./package-json.js";
import type { Reader } from "./package.js";
import { readPnpm } from "./pnpm.js";
import { readPoetry } from "./poetry.js";
import { readRequirements } from "./requirements.js";
import { readUv } from "./uv.js";
import { readYarn } from "./yarn.js";

export interface Format {
  /** Safe to show, unlike a path. */
  name: string;
  ecosystem: "npm" | "cargo" | "python" | "go" | "gradle" | "nuget" | "actions";
  /** `scattered` is for a project's one set of dependencies that any number of files declare. */
  role: "lock" | "manifest" | "checksums" | "scattered";
  read: Reader;
  /** The file beside it that says what is direct. */
  manifest?: string;
}

const FORMATS: Format[] = [
  { name: "package-lock.json", ecosystem: "npm", role: "lock", read: readNpm, manifest: "package.json" },
  { name: "npm-shrinkwrap.json", ecosystem: "npm", role: "lock", read: readNpm, manifest: "package.json" },
  { name: "pnpm-lock.yaml", ecosystem: "npm", role: "lock", read: readPnpm },
  { name: "yarn.lock", ecosystem: "npm", role: "lock", read: readYarn, manifest: "package.json" },
  { name: "bun.lock", ecosystem: "npm", role: "lock", read: readBun },
  { name: "package.json", ecosystem: "npm", role: "manifest", read: readPackageJson },
  { name: "Cargo.lock", ecosystem: "cargo", role: "lock", read: readCargo },
  { name: "uv.lock", ecosystem: "python", role: "lock", read: readUv },
  { name: "poetry.lock", ecosystem: "python", role: "lock", read: readPoetry, manifest: "pyproject.toml" },
  { name: "go.mod", ecosystem: "go", role: "lock", read: readGoMod },
  { name: "go.sum", ecosystem: "go", role: "checksums", read: readGoSum },
];
const REQUIREMENTS: Format = {
  name: "requirements",
  ecosystem: "python",
  role: "lock",
  read: readRequirements,
};

const SCATTERED: [path: RegExp, Format][] = [
  [
    /\.versions\.toml$/,
    { name: "version catalog", ecosystem: "gradle", role: "scattered", read: readGradleCatalog },
  ],
  [
    /\.(?:(?:cs|fs|vb)proj|props|targets)$/,
    { name: "NuGet project", ecosystem: "nuget", role: "scattered", read: readNuGet },
  ],
  [
    /^\.github\/workflows\/[^/]+\.ya?ml$|(?:^|\/)action\.ya?ml$/,
    { name: "workflow", ecosystem: "actions", role: "scattered", read: readActions },
  ],
];

export function formatOf(path: string): Format | undefined {
  if (/(?:^|\/)(?:node_modules|vendor)\//.test(path)) return undefined;
  const base = posix.basename(path);
  const isRequirements =
    base.endsWith(".txt") &&
    (/(?:^|[-_.])requirements[-_.]/.test(base) || posix.basename(posix.dirname(path)) === "requirements");
  if (isRequirements) return REQUIREMENTS;
  return FORMATS.find(({ name }) => name === base) ?? SCATTERED.find(([pattern]) => pattern.test(path))?.[1];
}
