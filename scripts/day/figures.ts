import { groupBy } from "../../src/group-by.js";
import { HOUR_MS } from "./replay.js";

/** The requests of the 60 minutes that have most, wherever those begin. */
export function busiestHour(uses) {
  return uses
    .map(({ time }, at) => uses.slice(at).filter((use) => use.time < time + HOUR_MS))
    .reduce((most, hour) => (hour.length > most.length ? hour : most), []);
}

/** Such as "3 synced, 1 unchanged". */
export function tally(items, nameOf) {
  const groups = [...groupBy(items, nameOf)].sort(([, one], [, other]) => other.length - one.length);
  return groups.map(([name, { length }]) => `${length} ${name}`).join(", ") || "none";
}

/** From each opening since `start` to the request that posted its summary. */
export function longestWaitMs(team, start) {
  const { requests } = team.hosted.github;
  const waits = [...team.openedAt]
    .filter(([, openedAt]) => openedAt >= start)
    .map(([{ number }, openedAt]) => {
      const posting = requests.find(
        ({ id, path, body }) =>
          id === "issues/create-comment" &&
          path.endsWith(`/${number}/comments`) &&
          body.body.startsWith("<!-- threedot:summary"),
      );
      return (posting?.time ?? Infinity) - openedAt;
    });
  return Math.max(0, ...waits);
}

/** How many open pull requests show each of the things that make the day hard. */
export function findingsOf(team) {
  const showing = (pattern) => team.open.filter(({ summaries }) => pattern.test(summaries[0]?.body)).length;
  return [
    `${team.open.length} open`,
    `${showing(/\*\*Stack:\*\*/)} in stacks`,
    `${showing(/\*\*Beside it:\*\*/)} with neighbours`,
    `${showing(/"breaks":true/)} with a broken call between them`,
    `${showing(/\*\*conflicts\*\*/)} in conflict with the base`,
  ].join(", ");
}
