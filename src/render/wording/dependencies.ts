import type { Phrase } from "../../phrase.js";
import type { ReportDependency } from "../../report/report.js";

export const describeDependencies = (_: ReportDependency[]): Phrase | undefined => undefined;
