import { asInput, type Git } from "./run.js";

/** Yields each object's content from one process. Missing objects and those over `mostBytes` are skipped. */
export async function* readBlobs(
  git: Git,
  oids: Iterable<string>,
  mostBytes: number,
): AsyncGenerator<[oid: string, content: Buffer], void> {
  const wanted = [...new Set(oids)];
  if (wanted.length === 0) return;
  let header = "";
  let open: { oid: string; left: number; parts: Buffer[] | undefined } | undefined;
  for await (const chunk of git.stream(["cat-file", "--batch", "--buffer"], { input: asInput(wanted) })) {
    for (let at = 0; at < chunk.length;) {
      if (open) {
        const part = chunk.subarray(at, at + open.left);
        open.parts?.push(part);
        open.left -= part.length;
        at += part.length;
        if (open.left > 0) continue;
        if (open.parts) yield [open.oid, Buffer.concat(open.parts).subarray(0, -1)];
        open = undefined;
        continue;
      }
      const end = chunk.indexOf("\n", at);
      header += chunk.toString("latin1", at, end < 0 ? chunk.length : end);
      if (end < 0) break;
      at = end + 1;
      const [oid = "", , size] = header.split(" ");
      header = "";
      // The content is followed by a newline of git's own.
      if (size) open = { oid, left: Number(size) + 1, parts: Number(size) <= mostBytes ? [] : undefined };
    }
  }
}

export async function readBlob(git: Git, oid: string, mostBytes: number): Promise<Buffer | undefined> {
  for await (const [, content] of readBlobs(git, [oid], mostBytes)) return content;
  return undefined;
}

/** Any object as `git cat-file -p` prints it. */
export function prettyObject(git: Git, oid: string): Promise<Buffer> {
  return git.bytes(["cat-file", "-p", oid]);
}
