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
export function pullRanges(dir, count, alsoNumbers = []) {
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
    .sort((one, other) => one.number - other.number);
  return [
    ...new Set([...evenly(pulls, count), ...pulls.filter(({ number }) => alsoNumbers.includes(number))]),
  ].map(({ number, head, time }) => ({
    label: `pull ${number}`,
    head,
    base: tipAt(time - 1),
    laterBase: tipAt(time + WEEK),
  }));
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
