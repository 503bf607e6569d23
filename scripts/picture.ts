// Renders what the demo posts to docs/demo.png. It needs chromium on PATH.
// It needs an emoji font, such as Debian's fonts-noto-color-emoji.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../test/support/cli.js";
import { toHtml } from "../test/support/html.js";
import { scratch } from "../test/support/scratch.js";
import { demoRepo } from "./demo-repo.js";
import { reviewLocally } from "./review-locally.js";

const STYLE = `
  body { font: 14px/1.5 Inter, sans-serif; color: #1f2328; background: white; margin: 16px; display: grid; grid-template-columns: 780px 1fr; gap: 16px; align-items: start }
  section { border: 1px solid #d1d9e0; border-radius: 6px; margin-bottom: 14px; overflow: hidden }
  header { background: #f6f8fa; border-bottom: 1px solid #d1d9e0; padding: 6px 14px; color: #59636e }
  article { padding: 0 14px } p, ul, table, details, article pre { margin: 10px 0 } a { color: #0969da; text-decoration: none }
  code { font: 12px "DejaVu Sans Mono", monospace; background: #818b981f; padding: 2px 4px; border-radius: 5px }
  article pre { background: #f6f8fa; padding: 10px; border-radius: 6px } pre code { background: none; padding: 0 }
  table { border-collapse: collapse } td, th { border: 1px solid #d1d9e0; padding: 3px 11px }
  .lines { font: 12px/1.6 "DejaVu Sans Mono", monospace; background: #fff8c5; margin: 0; padding: 4px 10px; border-bottom: 1px solid #d1d9e0 }`;

const pull = await reviewLocally(demoRepo());
const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const card = (title, body, above = "") =>
  `<section><header>${title}</header>${above}<article>${toHtml(body)}</article></section>`;

function hunkCard(path) {
  const comment = pull.lineComments.find((one) => one.path === path);
  const annotation = pull.annotations.find((one) => one.path === path);
  const { start_line, line, body } = comment ?? {
    ...annotation,
    line: annotation.end_line,
    body: annotation.message,
  };
  const numbered = pull.repo
    .git("show", `${pull.headOid}:${path}`)
    .split("\n")
    .map((text, at) => `${String(at + 1).padStart(2)}  ${text}`);
  return card(
    `${path} · ${comment ? "comment" : "annotation"}`,
    body,
    `<pre class="lines">${escaped(numbered.slice((start_line ?? line) - 1, line).join("\n"))}</pre>`,
  );
}

const page = join(scratch(), "page.html");
const columns = [
  card("<b>threedot</b> commented", pull.comments[0].body),
  ["src/files.js", "src/range.js", "src/limits.js"].map(hunkCard).join(""),
];
writeFileSync(
  page,
  `<!doctype html><meta charset="utf-8"><style>${STYLE}</style>${columns.map((column) => `<div>${column}</div>`).join("")}`,
);
const flags =
  "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync";
execFileSync(
  "chromium",
  [
    ...flags.split(" "),
    // Chromium does not start as root with its sandbox on.
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    ...[
      `--user-data-dir=${scratch()}`,
      "--hide-scrollbars",
      "--window-size=1400,860",
      "--force-device-scale-factor=1.5",
    ],
    ...[`--screenshot=${ROOT}docs/demo.png`, `file://${page}`],
  ],
  { stdio: "ignore" },
);
