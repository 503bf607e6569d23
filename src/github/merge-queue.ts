/** A merge queue tests each commit that it would merge on a branch of its own, and waits for the required checks there. */
export function isQueueBranch(branch: string | null): boolean {
  return branch?.startsWith("gh-readonly-queue/") ?? false;
}
