import type { Repository } from "../git/repository.js";
import { runCommand } from "./commands/run.js";
import { draftCounts } from "./draft-counts.js";
import { checkAgain, draftReview } from "./draft.js";
import { compareNeighbours } from "./neighbours/compare.js";
import { readLines } from "./page/lines.js";
import { makePage } from "./page/make.js";
import { readPushes } from "./pushes.js";
import { type Fetched, type Scene, type Services, withScene } from "./scene.js";

/**
 * All the work whose cost a pull request decides. Each takes plain data, writes nothing, and gives text of a bounded
 * size, so the App can run it in another process, kill it at any moment, and never hold an analysis itself.
 */
const COMPUTATIONS = {
  checkAgain,
  compareNeighbours,
  readPushes,
  draftReview,
  draftCounts,
  makePage,
  readLines,
  runCommand,
};

export type Computation = keyof typeof COMPUTATIONS;
export type InputOf<Name extends Computation> = Parameters<(typeof COMPUTATIONS)[Name]>[1];
export type ResultOf<Name extends Computation> = Awaited<ReturnType<(typeof COMPUTATIONS)[Name]>>;

export interface Order<Name extends Computation = Computation> {
  name: Name;
  input: InputOf<Name>;
  fetched: Fetched;
}

export function computeHere<Name extends Computation>(
  { name, input, fetched }: Order<Name>,
  repository: Repository,
  services: Services,
): Promise<ResultOf<Name>> {
  const run = COMPUTATIONS[name] as (scene: Scene, input: InputOf<Name>) => Promise<ResultOf<Name>>;
  return withScene(repository, fetched, services, (scene) => run(scene, input));
}
