import { clip, code, type Phrase, say } from "../phrase.js";
import { readSettings } from "./read.js";
import {
  aboutFile,
  type GivenSettings,
  type LoadedSettings,
  mergeSettings,
  type Parent,
  SETTINGS_PATHS,
  type SettingsFile,
} from "./settings.js";

/** Where a settings file is looked for. The first of the paths that exists is the file. */
export interface SettingsAddress {
  owner: string;
  repo: string;
  paths: string[];
}

export interface InheritedFile {
  path: string;
  /** Absent if it is not a regular file, or far too large. */
  content: Uint8Array | undefined;
  /** Whether everyone who reads the problems could read the file too. */
  mayBeQuoted(): Promise<boolean>;
}

/** The repository whose settings are wanted, and its way to the files of others. */
export interface SettingsSource {
  owner: string;
  repo: string;
  /** Resolves to nothing if no such file can be seen. */
  read(address: SettingsAddress): Promise<InheritedFile | { failure: string } | undefined>;
}

const OWNERS_REPOSITORY = ".github";
const MOST_INHERITED = 10;

/**
 * Follows Probot's convention: a repository with no file takes its owner's, and any file may name another
 * in `_extends`. With no `source` the command is offline.
 */
export async function inheritSettings(
  own: (SettingsFile & { path: string }) | undefined,
  source: SettingsSource | undefined,
): Promise<LoadedSettings> {
  const layers: GivenSettings[] = own ? [own.given] : [];
  const problems = own ? aboutFile([code(own.path)], own.problems) : [];
  const result = (): LoadedSettings => ({ settings: mergeSettings(layers), problems });
  if (!source) {
    if (own?.parent) {
      const offline = say`It extends ${code(clip(own.parent.written, 200))}, which was not read, because this command works offline. ${code("threedot pr")} applies the inherited settings.`;
      problems.push(...aboutFile([code(own.path)], [offline]));
    }
    return result();
  }

  const seen = new Set(own ? [nameOf(source, own.path).toLowerCase()] : []);
  /** The file that names the next one. The owner's file is named by none, and need not exist. */
  let child = own && { name: [code(own.path)] as Phrase, mayBeQuoted: true };
  let parent: Omit<Parent, "written"> | undefined = own?.parent;
  if (!own && source.repo.toLowerCase() !== OWNERS_REPOSITORY) parent = { repo: OWNERS_REPOSITORY };

  for (let count = 0; parent; count++) {
    const paths = parent.path ? [parent.path] : SETTINGS_PATHS;
    const address = { owner: parent.owner ?? source.owner, repo: parent.repo, paths };
    // Even the name of the next file is part of a private file's content.
    const nameFor = (path = paths[0]!): Phrase =>
      child?.mayBeQuoted === false
        ? say`The file inherited at step ${count + 1}`
        : [code(clip(nameOf(address, path), 200))];
    const stop = (name: Phrase, problem: Phrase): LoadedSettings => {
      problems.push(...aboutFile(name, [problem]));
      return result();
    };
    if (child && count === MOST_INHERITED)
      return stop(
        child.name,
        say`${code("_extends")} is followed ${count} times at most. Shorten the chain.`,
      );

    const found = await source.read(address);
    if (!found && !child) break;
    if (!found) {
      const missing = say`It was not found. Check ${code("_extends")}, and that the App or the token may read that repository.`;
      return stop(nameFor(), missing);
    }
    if ("failure" in found)
      return stop(nameFor(), say`It could not be read: ${code(clip(found.failure, 300))}`);
    const key = nameOf(address, found.path).toLowerCase();
    if (child && seen.has(key))
      return stop(
        child.name,
        say`${code("_extends")} leads back to a file that is already in use. Remove it.`,
      );
    seen.add(key);

    let file = await readSettings(found.content, { quote: false });
    // Asking costs a request, so it waits until there is something to quote.
    const mayBeQuoted =
      (file.problems.length > 0 || file.parent !== undefined) && (await found.mayBeQuoted());
    if (mayBeQuoted) file = await readSettings(found.content);
    child = { name: nameFor(found.path), mayBeQuoted };
    layers.unshift(file.given);
    problems.push(...aboutFile(child.name, file.problems));
    parent = file.parent;
  }
  return result();
}

/** As `_extends` spells it. */
function nameOf({ owner, repo }: { owner: string; repo: string }, path: string): string {
  return `${owner}/${repo}:${path}`;
}
