import type { ShownThread } from "../render/threads.js";
import type { LocalAnalysis } from "../report/model.js";
import type { Io } from "./io.js";

export const showPage = (
  io: Io,
  analysis: LocalAnalysis,
  threads: ShownThread[],
  options: { open: boolean },
): Promise<void> => Promise.reject(new Error(String([io, analysis, threads, options].length)));
