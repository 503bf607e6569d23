// Runs the real App beside the local GitHub and opens a pull request. Prints what was posted, or with --web, opens its page.
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { openInBrowser } from "../src/cli/conversation/programs.js";
import { messageOf } from "../src/errors.js";
import { visibleText } from "../src/render/visible.js";
import { pagePath } from "../test/support/visitor.js";
import { demoRepo } from "./demo-repo.js";
import { reviewLocally } from "./review-locally.js";

const REVIEWER = "maintainer";
const POLL_MS = 200;

function show(title, body) {
  console.log(`\n━━━ ${visibleText(title)} ━━━\n\n${visibleText(body.replace(/^<!--.*-->\n+/, ""))}`);
}

function showLineComment({ path, start_line, line, side, body }) {
  show(
    `Comment on ${path}:${start_line ? `${start_line}-` : ""}${line}${side === "LEFT" ? " (removed lines)" : ""}`,
    body,
  );
}

function print(pull) {
  for (const { body } of pull.comments) show("Summary comment", body);
  pull.lineComments.forEach(showLineComment);
  for (const { path, start_line, message } of pull.annotations)
    show(`Annotation on ${path}:${start_line}`, message);
  for (const { conclusion, output } of pull.checks) show(`Check run: ${conclusion}`, output.title);
  console.log(
    "\nTo read this pull request in the App's page, comment and give a verdict: npm run demo -- --web",
  );
}

/** Until an interrupt, prints what the person publishes from the page, as the stand-in receives it. */
async function visit({ github, app, pull }) {
  let isOver = false;
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => (isOver = true));
  github.oauth.authorised.add(REVIEWER);
  github.oauth.signedIn = REVIEWER;
  const url = app.url + pagePath(pull);
  console.log(`The page is at ${url}
It signs you in as "${REVIEWER}" at a local stand-in for GitHub, which has no pages of its own.
Comment on a line and submit a review: what the stand-in receives is printed here. Ctrl-C ends the demo.`);
  openInBrowser({ env: process.env, cwd: process.cwd() }, url).catch(() =>
    console.log("No browser could be started, so open that address yourself."),
  );

  const shown = new Set();
  const isNew = (item) => item.author === REVIEWER && !shown.has(item.id) && shown.add(item.id);
  while (!isOver) {
    await sleep(POLL_MS);
    if (!app.running && !isOver) throw new Error(`The App stopped. Its log:\n${app.output}`);
    pull.lineComments
      .filter((comment) => !pull.isPending(comment) && isNew(comment))
      .forEach(showLineComment);
    // GitHub wraps a lone comment or a reply in a review with no text.
    const verdicts = pull.reviews.filter(
      ({ state, body }) => state !== "PENDING" && (body || state !== "COMMENTED"),
    );
    for (const { state, body } of verdicts.filter(isNew))
      show(`Review: ${state.toLowerCase().replace("_", " ")}`, body ?? "");
  }
}

// A reader such as `head` may leave early.
process.stdout.on("error", () => process.exit());

try {
  const given = process.argv.slice(2);
  const [path, ...words] = given.filter((word) => word !== "--web");
  if (path?.startsWith("-")) throw new Error("Write: npm run demo -- [--web] [PATH A...B]");
  const chosen =
    path === undefined ? demoRepo() : { dir: resolve(process.env.INIT_CWD ?? ".", path), range: words };
  if (given.includes("--web")) await reviewLocally(chosen, visit);
  else print(await reviewLocally(chosen));
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 2;
}
