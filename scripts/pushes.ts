// Replays real pushes against the pull requests that were open then, and compares each decision with a recheck.
//   npm run pushes -- [--seed N] [--spans N] [--pulls N] [--pushes N] [--commits N] CLONE...
import { createHash } from "node:crypto";
import { parseArgs } from "node:util";
import { GitMemory } from "../src/git/memory.js";
import { replayPushes } from "../test/support/pushes.js";
import { historyOf } from "./neighbours/open-together.js";

const DEFAULTS = { seed: 1, spans: 2, pulls: 10, pushes: 8, commits: 1 };
const IDLE_DAYS = 30;

const { values, positionals: clones } = parseArgs({
  allowPositionals: true,
  options: Object.fromEntries(Object.keys(DEFAULTS).map((name) => [name, { type: "string" as const }])),
});
const options = { ...DEFAULTS };
for (const [name, value] of Object.entries(values)) options[name] = Number(value);
if (clones.length === 0 || !Object.values(options).every((value) => Number.isInteger(value) && value > 0))
  throw new Error("Name clones that have refs/pull/*, and give each option a whole number above 0.");

/** Each push is of `commits` commits. A pull request that lands during a span is left out, as it is then closed. */
function* spansOf(dir) {
  const { mainline, openAt, drawTimes } = historyOf(dir);
  const rank = (oid) => createHash("sha1").update(`${options.seed} ${oid}`).digest("hex");
  for (const time of drawTimes(options.spans, options.seed)) {
    const { base, open } = openAt(time, { idleDays: IDLE_DAYS });
    const start = mainline.findIndex(({ oid }) => oid === base);
    const span = mainline.slice(Math.max(start - options.pushes * options.commits, 0), start + 1).reverse();
    const heads = open
      .filter(({ branch }) => !span.some(({ lands }) => lands === branch.pull))
      .map(({ branch }) => branch.oid)
      .sort((one, other) => rank(one).localeCompare(rank(other)));
    yield {
      tips: span.filter((_, at) => at % options.commits === 0).map(({ oid }) => oid),
      heads: heads.slice(0, options.pulls),
    };
  }
}

for (const dir of clones) {
  const counts = { pairs: 0, changed: 0, missed: 0, rechecked: 0, synced: 0 };
  const reasons: Record<string, number> = {};
  for (const { tips, heads } of spansOf(dir)) {
    for await (const one of replayPushes(dir, tips, heads, new GitMemory())) {
      const { isSkipped, isChanged, isNoticed, push, before } = one;
      const isMissed = isSkipped ? isChanged || isNoticed : isChanged && !isNoticed;
      counts.pairs++;
      counts.changed += Number(isChanged || isNoticed);
      counts.missed += Number(isMissed);
      if (isMissed) console.log(`Missed: head ${one.head} at ${one.tip}`);
      if (isSkipped) continue;
      counts.rechecked++;
      counts.synced += Number(isNoticed);
      const reason = !push
        ? "push"
        : !before.watch
          ? "result"
          : before.watch.hasSuspects
            ? "suspects"
            : "footprints";
      reasons[reason] = (reasons[reason] ?? 0) + 1;
    }
  }
  const { pairs, changed, missed, rechecked, synced } = counts;
  console.log(
    `${dir}: ${pairs} pairs, ${changed} results changed, ${missed} of those skipped; ` +
      `${rechecked} rechecked (${Math.round((100 * rechecked) / pairs)}%), ${synced} with requests`,
    reasons,
  );
  if (missed > 0) process.exitCode = 1;
}
