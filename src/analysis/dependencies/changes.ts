import type { ReportDependency } from "../../report/report.js";
import type { Comparison } from "../comparison.js";

export const findDependencyChanges = (_: Comparison): Promise<ReportDependency[]> => Promise.resolve([]);
