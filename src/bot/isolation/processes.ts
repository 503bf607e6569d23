import { readFileSync } from "node:fs";

/** Kills a process, and its group if it leads one. */
export function kill(pid: number): void {
  for (const target of [-pid, pid]) {
    try {
      return void process.kill(target, "SIGKILL");
    } catch {
      // It leads no group, or has ended.
    }
  }
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** A process's own memory, without mapped files such as git's packs. Only Linux tells; elsewhere it is 0. */
export function megabytesOf(pid: number): number {
  try {
    const [, kibibytes = 0] = /^RssAnon:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "utf8")) ?? [];
    return Number(kibibytes) / 1024;
  } catch {
    return 0;
  }
}
