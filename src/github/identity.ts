import type { Client } from "./client.js";
import { unless } from "./errors.js";

const VIEWER_QUERY = "query Viewer { viewer { login } }";
const ACTIONS_LOGIN = "github-actions[bot]";

/** The login under which a token's comments appear. */
export async function loginOf(client: Client): Promise<string> {
  const user = await client.octokit.rest.users.getAuthenticated().catch(unless(403));
  if (user) return user.data.login;
  // Only a person's token may ask for its user, so this one is an installation's, as in a workflow.
  const answer = await client
    .graphql<{ viewer: { login: string } }>(VIEWER_QUERY)
    .catch(unless(403, 404, 422));
  return answer ? answer.viewer.login.replace(/(\[bot\])?$/, "[bot]") : ACTIONS_LOGIN;
}
