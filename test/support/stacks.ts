import { Repo } from "./repo.js";

/** `main` with `start`, and a branch for each layer, each on the one before: `{ lower: files, upper: files }`. */
export function stackedRepo(start, layers) {
  const repo = Repo.create(start);
  for (const [name, files] of Object.entries(layers)) {
    repo.git("checkout", "--quiet", "-b", name);
    repo.commit(`Work on ${name}`, files);
  }
  return repo;
}

/** A pull request for each branch, into the one before. Sends no webhook. */
export const openLayers = (hosted, branches, trunk = "main") =>
  branches.map((head, at) => hosted.openPull({ head, base: branches[at - 1] ?? trunk }));

export const stackLineOf = (pull) => /^\*\*Stack:\*\* (.*)$/m.exec(pull.summaries[0].body)?.[1];
