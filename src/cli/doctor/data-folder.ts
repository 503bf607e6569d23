import { accessSync, constants, existsSync, statfsSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { fail, type Finding, pass, warn } from "./check.js";

const GB = 2 ** 30;
const REMEDY = "Set THREEDOT_DATA_DIR to a folder that the server's user can write to, or change the owner.";

/** It creates nothing: a folder made by the wrong user would be a new fault. */
export function checkDataFolder(dataDir: string): Finding {
  let nearest = dataDir;
  while (!existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  const exists = nearest === dataDir;
  for (const path of [nearest, join(dataDir, "repositories-v1")].filter((path) => existsSync(path))) {
    const flaw = flawOf(path);
    if (flaw) return fail(`${exists ? "" : `${dataDir} cannot be created: `}${path} ${flaw}.`, REMEDY);
  }
  const { bavail, bsize } = statfsSync(nearest);
  const free = (bavail * bsize) / GB;
  const message = `${dataDir} ${exists ? "is writable" : "can be created"}, with ${free.toFixed(1)} GB free.`;
  if (free >= 1) return pass(message);
  return (bavail > 0 ? warn : fail)(message, "Make room for copies of the repositories, or move the folder.");
}

function flawOf(path: string): string | undefined {
  if (!statSync(path).isDirectory()) return "is not a folder";
  try {
    accessSync(path, constants.R_OK | constants.W_OK | constants.X_OK);
    return undefined;
  } catch {
    return "is not writable";
  }
}
