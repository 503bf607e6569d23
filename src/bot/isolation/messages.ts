import { codeOf, messageOf, ThreedotError } from "../../errors.js";
import type { Repository } from "../../git/repository.js";
import { GitError } from "../../git/run.js";
import type { Order } from "../computations.js";
import type { Services } from "../scene.js";

export type ServiceName = Exclude<keyof Services, "onAnalysis">;

export type ToChild =
  | { kind: "order"; order: Order; repository: Omit<Repository, "git"> }
  | { kind: "answer"; id: number; value: unknown };

export type FromChild =
  | { kind: "question"; id: number; service: ServiceName; argument: unknown }
  | { kind: "result"; value: unknown }
  | { kind: "failure"; error: PackedError }
  /** Of the child's own children. */
  | { kind: "started" | "ended"; pid: number };

/** An error's class decides whether the cache is mended and the job tried again, and would be lost on the way. */
export interface PackedError {
  kind: "git" | "threedot" | "other";
  message: string;
  stack: string | undefined;
  code: unknown;
  stderr: string;
}

export function packError(error: unknown): PackedError {
  return {
    kind: error instanceof GitError ? "git" : error instanceof ThreedotError ? "threedot" : "other",
    message: messageOf(error),
    stack: error instanceof Error ? error.stack : undefined,
    code: codeOf(error),
    stderr: error instanceof GitError ? error.stderr : "",
  };
}

export function unpackError({ kind, message, stack, code, stderr }: PackedError): Error {
  if (kind === "threedot") return new ThreedotError(String(code), message);
  return Object.assign(kind === "git" ? new GitError("", stderr) : new Error(), { message, stack, code });
}
