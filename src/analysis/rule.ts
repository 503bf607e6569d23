import { ThreedotError } from "../errors.js";
import { GitError } from "../git/run.js";
import type { Comparison } from "./comparison.js";

export type Rule<Result = void> = (comparison: Comparison) => Promise<Result>;

/** Git, the disk or the caller stopped the work. That is no rule's fault, and the whole analysis must fail. */
const isOutsideFailure = (error: unknown, { sandbox }: Comparison): boolean =>
  error instanceof GitError ||
  error instanceof ThreedotError ||
  (typeof error === "object" && error !== null && "syscall" in error) ||
  sandbox.git.setup.signal?.aborted === true;

/**
 * Runs a rule, and records that it ran or how it crashed. Broken code gives trees that no grammar describes, and a
 * rule that trips over one costs only its own notes. With `THREEDOT_STRICT` set, as in tests, it fails the analysis.
 */
export async function runRule<Result>(
  name: string,
  rule: Rule<Result>,
  comparison: Comparison,
): Promise<Result | undefined> {
  try {
    const result = await rule(comparison);
    comparison.rulesRun.push(name);
    return result;
  } catch (error) {
    if (process.env.THREEDOT_STRICT || isOutsideFailure(error, comparison)) throw error;
    comparison.crashes.push({ rule: name, stack: (error as Error | undefined)?.stack ?? String(error) });
    comparison.partial.add(`The rule "${name}" crashed, so what it would say is missing. Please report it.`);
    return undefined;
  }
}
