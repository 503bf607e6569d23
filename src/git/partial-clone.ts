import { isolatedEnvironment } from "./environment.js";
import type { Git } from "./run.js";
import type { Sandbox } from "./sandbox.js";

/** A git that knows no remote, so that it fails where a partial clone would fetch objects one by one. */
export function withoutFetching({ git, isPartial }: Sandbox): Git {
  return isPartial ? git.with({ env: isolatedEnvironment() }) : git;
}
