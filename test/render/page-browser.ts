import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { scratch } from "../support/scratch.js";

/** The Chromium on PATH, cut off from the network. */
export function launch() {
  return chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium || echo chromium"]).toString().trim(),
    args: [
      "--disable-background-networking",
      "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}

export function urlOf(html) {
  const file = join(scratch(), "page.html");
  writeFileSync(file, html);
  return pathToFileURL(file).href;
}
