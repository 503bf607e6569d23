import { adoptBase, type BaseRules } from "../analysis/base-rules.js";
import type { Pull } from "../github/pulls.js";
import type { Bot, Workspace } from "./workspace.js";

/** The settings and attributes that apply to a pull request. */
export function rulesOf(_bot: Bot, _pull: Pull, { sandbox, base }: Workspace): Promise<BaseRules> {
  return adoptBase(sandbox, base.oid);
}
