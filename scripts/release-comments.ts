// Records for test/promises the comments that a built release posts with its default settings.
// Usage: npx tsx scripts/release-comments.ts FOLDER COMMIT
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { format } from "prettier";
import { commentedScenario } from "../test/promises/scenario.js";
import { COMMENTS, dumpGitHub } from "../test/promises/stored.js";
import { LocalGitHub } from "../test/support/github/index.js";

const [folder, commit] = process.argv.slice(2);
if (!commit) {
  console.error("Usage: npx tsx scripts/release-comments.ts FOLDER COMMIT");
  process.exit(2);
}
const { App } = await import(pathToFileURL(resolve(folder, "test/support/app.ts")).href);
const github = await LocalGitHub.start();
const hosted = github.addRepo(commentedScenario().dir);
const pull = hosted.openPull({});
const app = await App.start(github);
await pull.deliver("opened");
await app.idle();
const text = await format(JSON.stringify(dumpGitHub(hosted)), { parser: "json", printWidth: 110 });
await app.stop();
await github.stop();
mkdirSync(COMMENTS, { recursive: true });
writeFileSync(join(COMMENTS, `${commit}.json`), text);
console.log(`Wrote ${pull.lineComments.length} comments to test/promises/comments/${commit}.json.`);
