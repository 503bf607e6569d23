import type { Phrase } from "../phrase.js";
import { codeSpan, linked, markdownOf } from "./markdown.js";

/**
 * A bare `#12`, or a link to it, would add an entry to that pull request's timeline. A code span adds none, and nor does
 * a link through `redirect.github.com`, which serves github.com only.
 */
function mention(pull: number, repositoryUrl = ""): string {
  const [, repository] = /^https:\/\/github\.com\/(.+)$/.exec(repositoryUrl) ?? [];
  return linked(codeSpan(`#${pull}`), repository && `https://redirect.github.com/${repository}/pull/${pull}`);
}

/** Markdown that leaves no trace in the pull requests that it names. */
export function quietMarkdownOf(phrase: Phrase, repositoryUrl?: string): string {
  return markdownOf(
    phrase.map((part) =>
      typeof part === "object" && "pull" in part ? mention(part.pull, repositoryUrl) : part,
    ),
  );
}
