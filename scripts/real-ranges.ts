import { createHash } from "node:crypto";
import { git } from "../test/support/repo.js";

const WEEK = 7 * 24 * 60 * 60;

export function evenly(items, count) {
  return count >= items.length
    ? items
    : Array.from({ length: count }, (_, index) => items[Math.floor((index * items.length) / count)]);
}

/**
 * Pull requests spread evenly by number. A clone does not record their bases, so each has two: the
 * default branch just before the head's last commit, and a week after it.
 */
export function pullRanges(dir, count, alsoNumbers = [], newest = Infinity) {
  const mainline = git(dir, "log", "--first-parent", "--format=%ct %H", "HEAD")
    .split("\n")
    .map((line) => line.split(" "));
  const tipAt = (time) => (mainline.find(([committed]) => Number(committed) <= time) ?? mainline.at(-1))[1];
  const refs = git(
    dir,
    "for-each-ref",
    "--format=%(refname:lstrip=2) %(objectname) %(committerdate:unix)",
    "refs/pull/*/head",
  );
  const pulls = (refs ? refs.split("\n") : [])
    .map((line) => line.split(" "))
    .map(([ref, head, time]) => ({ number: parseInt(ref), head, time: Number(time) }))
    .sort((one, other) => one.number - other.number)
    .slice(-newest);
  return [
    ...new Set([...evenly(pulls, count), ...pulls.filter(({ number }) => alsoNumbers.includes(number))]),
  ].map(({ number, head, time }) => ({
    label: `pull ${number}`,
    number,
    time,
    head,
    base: tipAt(time - 1),
    laterBase: tipAt(time + WEEK),
  }));
}

/** Old pull requests show how people wrote code long ago. */
const NEWEST_PULLS = 2000;
/** One with more commits was most likely meant for another branch, or is a release. */
const MOST_COMMITS = 30;

/** People's pull requests, at random. Another seed gives another sample. */
export function drawPulls(dir, count, seed) {
  if (count === 0) return [];
  const rank = ({ head }) => createHash("sha1").update(`${seed} ${head}`).digest("hex");
  const shuffled = pullRanges(dir, Infinity, [], NEWEST_PULLS).sort((one, other) =>
    rank(one).localeCompare(rank(other)),
  );
  const drawn = [];
  for (const pull of shuffled) {
    if (drawn.length === count) break;
    const authors = git(dir, "log", `-${MOST_COMMITS + 1}`, "--format=%an", `${pull.base}..${pull.head}`);
    if (authors && authors.split("\n").length <= MOST_COMMITS && !/bot\b|crowdin|weblate/i.test(authors))
      drawn.push(pull);
  }
  return drawn;
}

/** The newest branches that were merged into the default branch. */
export function topicRanges(dir, count) {
  const merges = git(
    dir,
    "rev-list",
    "--first-parent",
    "--merges",
    "--parents",
    `--max-count=${count}`,
    "HEAD",
  );
  return (merges ? merges.split("\n") : [])
    .map((line) => line.split(" "))
    .map(([merge, base, head]) => ({ label: `merge ${merge.slice(0, 10)}`, base, head }));
}

/** Changes as they landed on the default branch, spread over its newest `among`. A merge gives its two parents. */
export function mergedRanges(dir, count, among = 1500) {
  const commits = git(dir, "rev-list", "--first-parent", "--parents", `--max-count=${among}`, "HEAD")
    .split("\n")
    .map((line) => line.split(" "))
    .filter((oids) => oids.length > 1);
  return evenly(commits, count).map(([commit, base, head = commit]) => ({
    label: `commit ${commit.slice(0, 10)}`,
    base,
    head,
  }));
}
