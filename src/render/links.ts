import { createHash } from "node:crypto";
import type { Place } from "../phrase.js";

export interface Links {
  repository: string;
  commit(oid: string): string;
  /** Lines of a file as they are on one side. The link outlives later pushes. */
  place(place: Place): string;
  /** A file, or one of its lines, in the pull request's diff. */
  inDiff(path: string, at?: Pick<Place, "side" | "line">): string;
  /** The reading view in a browser, if one is served or has been uploaded. */
  page?: string | undefined;
}

export function encodePath(path: string): string {
  // Parentheses would end a Markdown link.
  const encode = (part: string): string =>
    encodeURIComponent(part).replace(/[()]/g, (char) => (char === "(" ? "%28" : "%29"));
  return path.split("/").map(encode).join("/");
}

/** Without `plain`, GitHub renders these files and ignores the line numbers. */
const RENDERED = /\.(md|markdown|mdx|rst|adoc|asciidoc|org|csv|tsv|ipynb|svg)$/i;

export function blobUrl(
  repositoryUrl: string,
  commit: string,
  path: string,
  line?: number,
  lastLine = line,
): string {
  const lines =
    line === undefined
      ? ""
      : `${RENDERED.test(path) ? "?plain=1" : ""}#L${line}${lastLine === line ? "" : `-L${lastLine}`}`;
  return `${repositoryUrl}/blob/${commit}/${encodePath(path)}${lines}`;
}

export function pullLinks(
  repositoryUrl: string,
  pull: number,
  commits: Record<Place["side"], string>,
): Links {
  return {
    repository: repositoryUrl,
    commit: (oid) => `${repositoryUrl}/commit/${oid}`,
    place: ({ path, side, line, lastLine, commit }) =>
      blobUrl(repositoryUrl, commit ?? commits[side], path, line, lastLine),
    inDiff(path, at) {
      const line = at ? `${at.side === "old" ? "L" : "R"}${at.line}` : "";
      return `${repositoryUrl}/pull/${pull}/files#diff-${createHash("sha256").update(path).digest("hex")}${line}`;
    },
  };
}
