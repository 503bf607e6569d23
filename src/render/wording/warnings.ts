import type { Analysis, Warning } from "../../analysis/model.js";
import type { WarningCode } from "../../analysis/report.js";

const SYMPTOMS: WarningCode[] = ["conflicts", "behind"];

/**
 * The warnings as a person is shown them. Merging the base is offered once, and not beside a repair
 * that moves the branch, which a merge would work against.
 */
export function warningsToShow({ warnings }: Analysis): Warning[] {
  return warnings.map((warning, index) => {
    const overruled = warnings.some(
      (other, at) =>
        other.fix && (movesTheBranch(other.fix) || (at < index && other.fix.join() === warning.fix?.join())),
    );
    return SYMPTOMS.includes(warning.code) && overruled ? { ...warning, fix: undefined } : warning;
  });
}

export function movesTheBranch(fix: string[]): boolean {
  return fix.some((command) => /^git (rebase|reset|-c 'sequence)/.test(command));
}
