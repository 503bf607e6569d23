import { mkdtemp, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { codeOf, messageOf, ThreedotError } from "../errors.js";
import type { Discussion } from "../render/page/discussion.js";
import { renderPage } from "../render/page/page.js";
import type { ShownThread } from "../render/threads.js";
import type { LocalAnalysis } from "../report/model.js";
import { openInBrowser } from "./conversation/programs.js";
import { type Io, printLine, tell } from "./io.js";

export async function showPage(
  io: Io,
  analysis: LocalAnalysis,
  threads: ShownThread[],
  { open, discussion }: { open: boolean; discussion?: Discussion | undefined },
): Promise<void> {
  const page = await renderPage(analysis, threads, { discussion });
  if (!open) return printLine(io, page);
  const file = await save(page, io.env.TMPDIR || tmpdir());
  tell(io, `The page is at ${file}`);
  try {
    await openInBrowser(io, pathToFileURL(file).href);
  } catch (error) {
    if (codeOf(error) !== "browser") throw error;
    tell(io, "warning: no browser could open it. Open it yourself, or set $BROWSER.");
  }
}

/** The file stays, as the browser reads it after threedot has ended, and again at each reload. */
async function save(page: string, folder: string): Promise<string> {
  try {
    const file = join(await mkdtemp(join(folder, "threedot-page-")), "review.html");
    await writeFile(file, page, { mode: 0o600 });
    return file;
  } catch (error) {
    throw new ThreedotError(
      "page",
      `The page could not be saved in ${folder} (${messageOf(error)}). Set $TMPDIR, or use --format html.`,
      { cause: error },
    );
  }
}
