import type { Analysis, Warning } from "../../report/model.js";

/** The warnings as a person is shown them: a repair that mends several stands under the first. */
export function warningsToShow({ warnings }: Analysis): Warning[] {
  return warnings.map((warning, index) =>
    warnings.findIndex(({ fix }) => fix?.join() === warning.fix?.join()) < index
      ? { ...warning, fix: undefined }
      : warning,
  );
}
