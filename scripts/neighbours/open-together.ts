import { createHash } from "node:crypto";
import { git } from "../../test/support/repo.js";
import { pullRanges } from "../real-ranges.js";

const DAY = 24 * 60 * 60;
/** Old pull requests show how people wrote code long ago. */
const NEWEST_PULLS = 3000;
/** One with more commits was most likely meant for another branch, or is a release. */
const MOST_COMMITS = 30;
const BOT = /bot\b|crowdin|weblate|renovate/i;

/** The default branch's own commits, newest first. Each may name the pull request that it lands. */
function mainlineOf(dir) {
  return git(dir, "log", "--first-parent", "--format=%ct %H %s", "HEAD")
    .split("\n")
    .map((line) => {
      const [time, oid] = line.split(" ");
      const [, merged, squashed] = /Merge pull request #(\d+)|\(#(\d+)\)$/.exec(line) ?? [];
      return { time: Number(time), oid, lands: Number(merged ?? squashed) };
    });
}

/**
 * A clone has only the last head of each pull request, and does not say when one was closed or was a draft. So one
 * counts as open from its last commit until it lands, or has been idle for `idleDays`.
 */
export function historyOf(dir) {
  const mainline = mainlineOf(dir);
  const pulls = pullRanges(dir, Infinity, [], NEWEST_PULLS);

  function describe({ number, head }, base) {
    const log = git(dir, "log", `-${MOST_COMMITS + 1}`, "--format=%an%x00%s", `${base}..${head}`);
    const commits = log ? log.split("\n").map((line) => line.split("\0")) : [];
    return {
      branch: { name: `pull/${number}`, oid: head, pull: number },
      authors: [...new Set(commits.map(([author]) => author))],
      subjects: commits.map(([, subject]) => subject).reverse(),
    };
  }

  function openAt(time, { idleDays, most = Infinity, only = undefined }) {
    const past = mainline.filter((commit) => commit.time <= time);
    const landed = new Set(past.map(({ lands }) => lands));
    const base = (past[0] ?? mainline.at(-1)).oid;
    const open = [];
    for (const pull of pulls.toSorted((one, other) => other.time - one.time)) {
      if (open.length === most || pull.time < time - idleDays * DAY) break;
      if (pull.time > time || landed.has(pull.number) || only?.includes(pull.number) === false) continue;
      const one = describe(pull, base);
      const isPlausible = one.subjects.length <= MOST_COMMITS && !BOT.test(one.authors.join());
      if (one.subjects.length > 0 && (only || isPlausible)) open.push(one);
    }
    return { time, base, open };
  }

  /** The times of last commits, at random. Another seed gives other times. */
  function drawTimes(count, seed) {
    const rank = ({ head }) => createHash("sha1").update(`${seed} ${head}`).digest("hex");
    return pulls
      .slice(-Math.ceil(pulls.length / 2))
      .sort((one, other) => rank(one).localeCompare(rank(other)))
      .slice(0, count)
      .map(({ time }) => time);
  }

  const timeOf = (number) => pulls.find((pull) => pull.number === number)?.time;
  return { mainline, openAt, drawTimes, timeOf };
}
