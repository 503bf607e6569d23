import { createHash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

// This path leads to the package from src/ too.
const ROOT = fileURLToPath(new URL("../../../", import.meta.url));

/** A digest of threedot's own code. An install from git changes the code and not the version, and npm keeps no dates. */
export async function buildId(): Promise<string> {
  const built = (await readdir(join(ROOT, "dist"), { recursive: true })).filter((name) =>
    name.endsWith(".js"),
  );
  const hash = createHash("sha256");
  for (const name of ["package.json", ...built.sort().map((one) => join("dist", one))])
    hash.update(await readFile(join(ROOT, name)));
  return hash.digest("hex");
}
