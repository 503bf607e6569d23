import type { Comparison } from "../comparison.js";

export const prepareUndoing = (_: Comparison): Promise<unknown> => Promise.resolve();
export const noteUndoing = (_: Comparison): Promise<void> => Promise.resolve();
