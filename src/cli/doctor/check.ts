import { messageOf, Postponed, ThreedotError } from "../../errors.js";
import { GitHubError } from "../../github/errors.js";

/** Whatever does not pass says what to do. Only `fail` changes the exit code. */
export type Finding =
  | { status: "pass"; message: string }
  | { status: "warn" | "fail" | "skip"; message: string; remedy?: string };

export type Check = Finding & { name: string };

export const pass = (message: string): Finding => ({ status: "pass", message });
export const warn = (message: string, remedy: string): Finding => ({ status: "warn", message, remedy });
export const fail = (message: string, remedy: string): Finding => ({ status: "fail", message, remedy });
export const skip = (message: string, remedy?: string): Finding => ({ status: "skip", message, remedy });

/** For a check that cannot be made before another passes. */
export const blockedBy = (name: string): Finding => skip(`Not checked until "${name}" passes.`);

export const failed = (checks: Check[]): boolean => checks.some(({ status }) => status === "fail");

export const passed = (checks: Check[], name: string): boolean =>
  checks.some((check) => check.name === name && check.status === "pass");

export class Silence extends Error {}

/** Runs checks so that none can hold up or hide another. */
export class Examiner {
  constructor(
    private readonly seconds: number,
    private readonly interrupted: AbortSignal,
  ) {}

  /** One line for each finding. An error that `work` does not explain is a failure too. */
  async check(
    name: string,
    work: (signal: AbortSignal) => Finding | Finding[] | Promise<Finding | Finding[]>,
    explain: (error: unknown) => Finding = failureOf,
  ): Promise<Check[]> {
    const late = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const deadline = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        reject(new Silence(`No answer within ${this.seconds} s.`));
        late.abort();
      }, this.seconds * 1000);
    });
    let findings: Finding | Finding[];
    try {
      findings = await Promise.race([work(AbortSignal.any([late.signal, this.interrupted])), deadline]);
    } catch (error) {
      findings = explain(error);
    } finally {
      clearTimeout(timer);
    }
    return [findings].flat().map((finding) => ({ name, ...finding }));
  }
}

export const sentence = (error: unknown): string => messageOf(error).replace(/\.?$/, ".");

/** The project's own errors end in their remedy. `otherwise` is for those that have none. */
export function failureOf(error: unknown, otherwise = "Mend that, and run threedot doctor again."): Finding {
  if (error instanceof Silence) return fail(error.message, "Try again, or wait longer with --timeout.");
  if (error instanceof GitHubError && error.transient)
    return fail(error.message, "Try again. If it lasts, see whether GitHub reports an outage.");
  const own = [ThreedotError, GitHubError, Postponed].some((kind) => error instanceof kind);
  const [, cause, remedy] = /^(.*\.) ([A-Z].*)$/s.exec(messageOf(error)) ?? [];
  return own && cause && remedy ? fail(cause, remedy) : fail(sentence(error), otherwise);
}

export const count = (number: number, one: string, many = `${one}s`): string =>
  `${number} ${number === 1 ? one : many}`;

const MOST_LISTED = 5;

/** Keeps a fault that many installations share from burying the other lines. */
export function firstFew(findings: Finding[]): Finding[] {
  const more = findings.length - MOST_LISTED;
  if (more <= 1) return findings;
  return [
    ...findings.slice(0, MOST_LISTED),
    fail(`The same goes for ${more} more.`, "Mend those above, and run threedot doctor again."),
  ];
}
