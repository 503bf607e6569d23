import type { Comparison } from "./comparison.js";

/**
 * Runs a rule. Broken code gives trees of shapes that no grammar describes, and a rule that trips over one must
 * not cost the whole report: what it had proved stands, and the rest is to be read.
 */
export async function tryRule<Result>(
  rule: (comparison: Comparison) => Promise<Result>,
  comparison: Comparison,
): Promise<Result | undefined> {
  try {
    return await rule(comparison);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    comparison.partial.add(
      "Some notes or warnings may be missing, because of a fault in threedot. Please report it.",
    );
    return undefined;
  }
}
