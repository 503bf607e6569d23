import { usageError } from "../../errors.js";
import { type Located, parsePullUrl, parseRepositoryName } from "../../github/addresses.js";
import type { RepositoryName } from "../../github/pulls.js";

export function repositoryFlag(text: string): RepositoryName {
  const name = parseRepositoryName(text);
  if (name) return name;
  throw usageError(`'${text}' is not a repository's name. Write --repo OWNER/NAME.`);
}

export function pullFlag(text: string): { number: number; link?: Located } {
  if (/^#?[1-9]\d{0,8}$/.test(text)) return { number: Number(text.replace("#", "")) };
  const link = parsePullUrl(text);
  if (link) return { number: link.number, link };
  throw usageError(`'${text}' is not a pull request. Give its number or its URL.`);
}
