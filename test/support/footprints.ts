import { footprintOf } from "../../src/analysis/footprint/footprint-of.js";
import { mayMeet } from "../../src/analysis/footprint/footprint.js";
import { openRepository } from "../../src/git/repository.js";
import { withSandbox } from "../../src/git/sandbox.js";

/** Whether the footprints of two commits meet, after a journey through JSON. */
export async function footprintsMeet(repo, from: string, one: string, other: string): Promise<boolean> {
  return withSandbox(await openRepository(repo.dir), async (sandbox) => {
    const stored = async (tip) => JSON.parse(JSON.stringify(await footprintOf(sandbox, from, tip)));
    return mayMeet(await stored(one), await stored(other));
  });
}
