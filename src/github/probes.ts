import type { Client } from "./client.js";
import { hasStatus, RateLimited, unless } from "./errors.js";
import { loginOf } from "./identity.js";
import type { RepositoryName } from "./pulls.js";
import type { Host } from "./host.js";
import { networkFetch } from "./network.js";

/** Whether what answers at the API's address is GitHub. It needs no token. */
export async function answersAsGitHub({ octokit }: Client): Promise<boolean> {
  try {
    return "repository_url" in (await octokit.rest.meta.root()).data;
  } catch (error) {
    // A server in private mode refuses strangers, and an office may have spent their quota.
    if (hasStatus(error, 401, 403) || error instanceof RateLimited) return true;
    if (hasStatus(error, 404)) return false;
    throw error;
  }
}

export interface TokenHolder {
  login: string;
  /** Only a classic token tells its scopes. */
  scopes: string[] | undefined;
}

export async function getTokenHolder(client: Client): Promise<TokenHolder> {
  const user = await client.octokit.rest.users.getAuthenticated().catch((error: unknown) => {
    // Any other 403, as from an IP allow list, is a fault.
    if (hasStatus(error, 403) && /by integration/.test(error.message)) return undefined;
    throw error;
  });
  return {
    login: user?.data.login ?? (await loginOf(client)),
    scopes: user?.headers["x-oauth-scopes"]?.split(/,\s*/),
  };
}

export async function canSee({ octokit }: Client, { owner, repo }: RepositoryName): Promise<boolean> {
  return (await octokit.rest.repos.get({ owner, repo }).catch(unless(404))) !== undefined;
}

/**
 * Offers a code that GitHub never gave out, so nobody is signed in, and gives the name of the refusal. That is
 * `bad_verification_code` unless GitHub finds another fault first.
 */
export async function refusalOfSignIn(
  { serverUrl }: Host,
  { clientId, clientSecret }: { clientId: string; clientSecret: string },
  callbackUrl: string,
  signal: AbortSignal,
): Promise<string | undefined> {
  const fields = { client_id: clientId, client_secret: clientSecret, redirect_uri: callbackUrl };
  const response = await networkFetch(`${serverUrl}/login/oauth/access_token`, {
    method: "POST",
    headers: { accept: "application/json", "content-type": "application/x-www-form-urlencoded" },
    body: new URLSearchParams({ ...fields, code: "threedot-doctor" }).toString(),
    redirect: "manual",
    signal,
  });
  const answer = (await response.json().catch(() => undefined)) as { error?: string } | null | undefined;
  return answer?.error;
}
