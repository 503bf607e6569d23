import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { text as readAll } from "node:stream/consumers";
import { checkedBody } from "../../bot/conversation/body.js";
import { messageOf, ThreedotError, usageError } from "../../errors.js";
import { type Io, tell } from "../io.js";
import { openInEditor } from "./programs.js";

/** A comment that is ready for its text. */
export interface Posting {
  /** What the editor starts with. */
  initial?: string;
  /** It says something with no text, so no editor is opened for it. */
  optional?: boolean;
  send(text: string): Promise<void>;
}

interface Source {
  message: string | undefined;
  /** Whether the posting may turn out to be `optional`. */
  mayBeEmpty?: boolean;
}

/**
 * Takes text from `-m`, standard input or the editor, and sends it. `prepare` runs before the editor
 * opens, so that nobody writes a comment that has no place to go. Text that was not sent stays in a file.
 */
export async function withText(
  io: Io,
  { message, mayBeEmpty }: Source,
  prepare: () => Promise<Posting>,
): Promise<void> {
  let text = message ?? (io.stdin.isTTY ? "" : await readAll(io.stdin));
  const editor = io.env.VISUAL || io.env.EDITOR || (io.stdin.isTTY ? "vi" : "");
  const editing = message === undefined && text === "" && editor !== "";
  if (!editing && !mayBeEmpty) requireText(text);

  const file = join(mkdtempSync(join(tmpdir(), "threedot-draft-")), "comment.md");
  const discard = (): void => rmSync(dirname(file), { recursive: true, force: true });
  const whereabouts = `Your text is kept in ${file}`;
  const interrupted = (): void => (text.trim() ? tell(io, `Interrupted. ${whereabouts}`) : discard());
  writeFileSync(file, text);
  io.signal.addEventListener("abort", interrupted);
  try {
    const posting = await prepare();
    if (editing && !posting.optional) {
      writeFileSync(file, posting.initial ?? "");
      await openInEditor(io, editor, file).finally(() => (text = readFileSync(file, "utf8")));
    }
    if (!posting.optional) requireText(text);
    await posting.send(checkedBody(text));
    discard();
  } catch (error) {
    if (text.trim()) throw new ThreedotError("not-posted", `${messageOf(error)} ${whereabouts}`);
    discard();
    throw error;
  } finally {
    io.signal.removeEventListener("abort", interrupted);
  }
}

function requireText(text: string): void {
  if (text.trim()) return;
  throw usageError(
    "The text is empty, so nothing was posted. Give it with -m, on standard input or in $EDITOR.",
  );
}
