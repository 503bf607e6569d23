import { isTrunk } from "../bot/stack.js";
import type { Task } from "./jobs.js";

export const RESTACKING_ACTIONS = ["opened", "reopened", "closed", "edited", "stacked"];

interface End {
  ref: string;
  repo: { id: number } | null;
}

interface PullEvent {
  action: string;
  repository: { id: number; default_branch: string };
  pull_request: { base?: End; head?: End };
  changes?: { base?: { ref?: { from: string } } };
}

/** Where an event may have changed a stack. */
export function restacksOf({ action, repository, pull_request, changes }: PullEvent): Task[] {
  if (!RESTACKING_ACTIONS.includes(action) || (action === "edited" && !changes?.base)) return [];
  const { base, head } = pull_request;
  // A first review sees what stands on its branch, with no further request.
  const own = action !== "opened" && head?.repo?.id === repository.id ? head.ref : undefined;
  const ends = [
    ["head", own],
    ["base", base?.ref],
    ["base", changes?.base?.ref?.from],
  ] as const;
  return ends.flatMap(([end, branch]) =>
    branch && !isTrunk(branch, repository.default_branch) ? { kind: "restack" as const, branch, end } : [],
  );
}
