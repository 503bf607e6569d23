import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";

export const dependencySource = (_: Comparison): Promise<Warning | undefined> => Promise.resolve(undefined);
