import { readdirSync, readFileSync } from "node:fs";

/** Linux counts CPU time in hundredths of a second, and here memory in pages of 4 KiB. */
const [TICK_SECONDS, PAGE_MEGABYTES] = [0.01, 4096 / 1e6];

function readProcess(pid) {
  let stat;
  try {
    stat = readFileSync(`/proc/${pid}/stat`, "utf8");
  } catch {
    return [];
  }
  const [state, ...fields] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  const [user, system, childrensUser, childrensSystem] = fields.slice(10, 14).map(Number);
  return {
    pid: Number(pid),
    parent: Number(fields[0]),
    name: stat.slice(stat.indexOf("(") + 1, stat.lastIndexOf(")")),
    ended: state === "Z",
    ownSeconds: (user + system) * TICK_SECONDS,
    /** With those of its children that have ended. */
    seconds: (user + system + childrensUser + childrensSystem) * TICK_SECONDS,
    megabytes: Number(fields[20]) * PAGE_MEGABYTES,
  };
}

/** A process and then all its descendants, on Linux. */
export function family(pid) {
  const all = readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name))
    .flatMap(readProcess);
  const found = all.filter((one) => one.pid === pid);
  for (const member of found) found.push(...all.filter(({ parent }) => parent === member.pid));
  return found;
}

export const isRunning = (pid) => [readProcess(pid)].flat().some(({ ended }) => !ended);
