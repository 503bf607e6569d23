import { ThreedotError } from "../../errors.js";

export interface AnalysisLimits {
  /** Time spent waiting for GitHub is not counted. */
  seconds: number;
  /** Of the process together with its parser and its git commands. */
  megabytes: number;
}

/** Ten times what a release of 500 files takes, and twice the memory of the largest reviews that were measured. */
export const DEFAULT_LIMITS: AnalysisLimits = { seconds: 120, megabytes: 2048 };

/** An analysis reached a limit, or its process died. */
export class CutShort extends ThreedotError {
  constructor(
    readonly why: "deadline" | "memory" | "died",
    { seconds, megabytes }: AnalysisLimits,
    /** The last words of a process that died. */
    readonly stderr?: string,
  ) {
    const messages = {
      deadline: `The analysis was stopped at this server's limit of ${seconds} s (THREEDOT_ANALYSIS_SECONDS).`,
      memory: `The analysis was stopped at this server's limit of ${megabytes} MB (THREEDOT_ANALYSIS_MB).`,
      died: "The analysis ended early, because its process died (the server's log has more).",
    };
    super("cut-short", messages[why]);
  }
}
