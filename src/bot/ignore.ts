import type { Settings } from "../settings/settings.js";
import type { Pull } from "../github/pulls.js";

/** What makes the settings ignore a pull request. */
export interface Ignoring {
  by: "author" | "label";
  name: string;
}

export function ignoringOf({ author, labels }: Pull, { ignore }: Settings): Ignoring | undefined {
  if (among(ignore.authors, author) || among(ignore.authors, author.replace(/\[bot\]$/, "")))
    return { by: "author", name: author };
  const label = labels.find((name) => among(ignore.labels, name));
  return label === undefined ? undefined : { by: "label", name: label };
}

function among(names: string[], name: string): boolean {
  return names.some((one) => one.toLowerCase() === name.toLowerCase());
}
