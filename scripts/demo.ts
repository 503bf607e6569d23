// Runs the real App beside the local GitHub, opens a pull request, and prints what was posted.
import { resolve } from "node:path";
import { messageOf } from "../src/errors.js";
import { visibleText } from "../src/render/visible.js";
import { demoRepo } from "./demo-repo.js";
import { reviewLocally } from "./review-locally.js";

function show(title, body) {
  console.log(`\n━━━ ${visibleText(title)} ━━━\n\n${visibleText(body.replace(/^<!--.*-->\n+/, ""))}`);
}

function print(pull) {
  for (const { body } of pull.comments) show("Summary comment", body);
  for (const { path, start_line, line, side, body } of pull.lineComments) {
    show(
      `Comment on ${path}:${start_line ? `${start_line}-` : ""}${line}${side === "LEFT" ? " (removed lines)" : ""}`,
      body,
    );
  }
  for (const { path, start_line, message } of pull.annotations)
    show(`Annotation on ${path}:${start_line}`, message);
  for (const { conclusion, output } of pull.checks) show(`Check run: ${conclusion}`, output.title);
}

// A reader such as `head` may leave early.
process.stdout.on("error", () => process.exit());

try {
  const [path, ...words] = process.argv.slice(2);
  const chosen =
    path === undefined ? demoRepo() : { dir: resolve(process.env.INIT_CWD ?? ".", path), range: words };
  print(await reviewLocally(chosen));
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 2;
}
