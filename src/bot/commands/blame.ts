import { clip, code, commit, count, say, short } from "../../phrase.js";
import { usageError } from "../../errors.js";
import { blame, ignoredCommits } from "../../git/blame.js";
import { GitError } from "../../git/run.js";
import { pullLinks } from "../../render/links.js";
import { fitted, fittedFence, markdownOf, paragraphs } from "../../render/markdown.js";
import { type CommandContext, resolveHere, splitLines } from "./context.js";

const MOST_LINES = 500;

export async function blameCommand(context: CommandContext, args: string[]): Promise<string> {
  const { sandbox, base, pull, bytes } = context;
  const [path, lines] = splitLines(args[0] ?? "");
  if (args.length !== 1 || !lines)
    throw usageError("blame takes a path and lines, as in /threedot blame README.md#L1-L9.");
  const wanted = lines.last - lines.first + 1;
  if (wanted > MOST_LINES) throw usageError(`blame takes ${MOST_LINES} lines at most. Ask for fewer.`);
  const [file] = await resolveHere(context, [`HEAD:${path}`]);
  if (file?.type !== "blob") throw usageError(`'${path}' is not a file.`);

  const ignored = await ignoredCommits(sandbox.git, base.oid);
  const request = { commit: pull.headOid, path, ranges: [{ start: lines.first, count: wanted }], ignored };
  const blamed = await blame(sandbox.git, request).catch((error: unknown) => {
    const [, length] = error instanceof GitError ? (/has only (\d+) line/.exec(error.stderr) ?? []) : [];
    throw length ? usageError(`'${path}' has only ${count(Number(length), "line")}.`) : error;
  });
  const links = pullLinks(pull.repository.url, pull.number, { old: pull.headOid, new: pull.headOid });
  const width = String(lines.last).length;
  const rows = blamed.map(
    ({ line, text, commit: { oid } }) => `${short(oid)} ${String(line).padStart(width)}  ${text}`,
  );
  const commits = [...new Set(blamed.map((line) => line.commit))].map(({ oid, subject, author, date }) =>
    markdownOf(
      say`- ${commit(oid)} ${code(clip(subject, 72))} by ${code(clip(author, 60))} (${date})`,
      links,
    ),
  );
  const place = { path, side: "new", line: lines.first, lastLine: blamed.at(-1)?.line } as const;
  return paragraphs(
    markdownOf(say`Blame of ${{ place }}:`, links),
    fittedFence(rows, rows.length, bytes * 0.7),
    fitted(commits, bytes * 0.25, "commit"),
  );
}
