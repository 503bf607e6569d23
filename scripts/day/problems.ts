import { readMarker, withoutMarker } from "../../src/bot/markers.js";
import { App } from "../../test/support/app.js";
import { HOUR_MS } from "./replay.js";

const named = (found) => Object.entries(found).flatMap(([problem, isFound]) => (isFound ? [problem] : []));

/** What was lost or done twice. */
export function problemsOnGitHub(team) {
  const ofPull = (pull) => {
    const keys = pull.lineComments.map(({ body }) => readMarker("hunk", body).id);
    const runsOn = (head) => pull.repo.checks.filter(({ head_sha }) => head_sha === head);
    const isOpen = pull.state === "open";
    return named({
      "has more than one summary": pull.summaries.length > 1,
      "has a line comment twice": new Set(keys).size < keys.length,
      "has no summary of its head":
        isOpen && readMarker("summary", pull.summaries[0]?.body ?? "")?.head !== pull.headOid,
      "has no completed check": isOpen && pull.repo.verdictOn(pull.headOid) === "waiting",
      "has the same check twice": pull.heads.some((head) =>
        runsOn(head).some((run, at, runs) => at > 0 && saidBy(run) === saidBy(runs[at - 1])),
      ),
    }).map((problem) => `#${pull.number} ${problem}`);
  };
  const ofCommand = ({ pull, comment }) => {
    const { length } = pull.comments.filter(({ body }) => readMarker("reply", body)?.to === comment.id);
    return length === 1 ? [] : [`#${pull.number} has ${length} replies to ${comment.body}`];
  };
  const missed = team.hosted.github.deliveries.filter(({ status }) => status !== 200);
  return [
    ...team.hosted.pulls.flatMap(ofPull),
    ...team.commands.flatMap(ofCommand),
    ...missed.map(({ event, status }) => `A ${event} webhook was answered with ${status}`),
  ];
}

/** Jobs that were postponed or failed, and anything else that the App warned of. */
export function problemsInLog(logs) {
  return logs
    .filter(({ msg, level }) => msg === "job postponed" || level >= 40)
    .map(({ msg, kind, pull, reason }) => [msg, kind, pull && `#${pull}`, reason].filter(Boolean).join(": "));
}

const saidBy = ({ conclusion, output, annotations }) =>
  JSON.stringify([conclusion, output.title, output.summary, annotations ?? []]);

/** A link keeps the base's tip at which it was written, and a comparison that says it is partial may find more later. */
const shownOn = (pull) =>
  [
    ...pull.summaries.flatMap(({ body }) => withoutMarker(body).split("\n")),
    ...pull.checks.slice(-1).map(saidBy),
    ...pull.lineComments.map(({ body }) => JSON.stringify(withoutMarker(body))),
  ].map((line) =>
    line
      .replace(/\/blob\/\w{40}\//g, "/blob/")
      .replace(/(?<=^\*\*Beside it:\*\* ).*Only \d+ of.*/, "partial"),
  );

/** Has an App that remembers nothing review each open pull request, and tells what it changes. */
export async function changesByFreshReview(team, env) {
  const before = new Map(team.open.map((pull) => [pull, shownOn(pull)]));
  const app = await App.start(team.hosted.github, env);
  try {
    for (const pull of team.open) await pull.deliver();
    await app.idle(HOUR_MS);
  } finally {
    await app.stop();
  }
  const changes = team.open.flatMap((pull) => {
    const [old, fresh] = [before.get(pull), shownOn(pull)];
    if (old.join("\n") === fresh.join("\n")) return [];
    const only = (mark, own, other) =>
      own.filter((line) => !other.includes(line)).map((line) => `    ${mark} ${line}`);
    return [
      [
        `#${pull.number} differs from a fresh review`,
        ...only("-", old, fresh),
        ...only("+", fresh, old),
      ].join("\n"),
    ];
  });
  return [...changes, ...problemsInLog(app.logs).map((problem) => `In the fresh review: ${problem}`)];
}
