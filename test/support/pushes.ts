import { analyze, startComparing } from "../../src/analysis/analyze.js";
import { digestOf } from "../../src/analysis/footprint/digest.js";
import { footprintIn } from "../../src/analysis/footprint/footprint-of.js";
import { pushOf, watchAfter } from "../../src/analysis/footprint/push.js";
import { watchOf } from "../../src/analysis/footprint/watch.js";
import { openRepository } from "../../src/git/repository.js";
import { withSandbox } from "../../src/git/sandbox.js";
import { toReport } from "../../src/report/to-report.js";

const stored = (value) => value && JSON.parse(JSON.stringify(value));

/** A whole review of a head. `said` is its public report, less what any push changes. */
export function look(repository, base: string, head: string) {
  return withSandbox(repository, async (sandbox) => {
    const comparison = await startComparing(sandbox, {
      base: { name: "main", oid: base },
      head: { name: "topic", oid: head },
      mayBlame: true,
      surroundings: Promise.resolve({
        candidateBases: [],
        formerBaseTips: [],
        formerTipsWerePublished: true,
        repair: { prepare: [], base: "main" },
      }),
    });
    const analysis = await analyze(comparison);
    return {
      said: JSON.stringify({ ...toReport(analysis), base: undefined, behind: undefined }),
      codes: analysis.warnings.map(({ code }) => code),
      digest: digestOf(analysis),
      watch: stored(await watchOf(comparison, analysis)),
      footprint: stored(await footprintIn(comparison)),
    };
  });
}

export const readPush = (repository, from: string, tip: string) =>
  withSandbox(repository, async (sandbox) => stored(await pushOf(sandbox, from, tip)));

/**
 * Takes each head through the base's tips, and reviews it at every one. What is remembered is renewed only where
 * the App would recheck, so a skip is judged against all the pushes since the last real look.
 */
export async function* replayPushes(dir: string, tips: string[], heads: string[], memory?) {
  const repository = await openRepository(dir);
  repository.git.setup.memory = memory;
  const last = new Map();
  for (const head of heads) last.set(head, await look(repository, tips[0], head));
  for (const [at, tip] of tips.slice(1).entries()) {
    const push = await readPush(repository, tips[at], tip);
    for (const [head, before] of last) {
      const now = await look(repository, tip, head);
      const watch = push && before.watch && watchAfter(push, before.footprint, before.watch);
      last.set(head, watch ? { ...before, watch } : now);
      const [isChanged, isNoticed] = [now.said !== before.said, now.digest !== before.digest];
      yield { head, tip, push, before, now, isSkipped: Boolean(watch), isChanged, isNoticed };
    }
  }
}
