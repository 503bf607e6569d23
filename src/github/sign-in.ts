import * as oauth from "oauth4webapi";
import { messageOf, ThreedotError } from "../errors.js";
import type { Client } from "./client.js";
import { GitHubError, unless } from "./errors.js";
import type { Host } from "./host.js";
import { networkFetch } from "./network.js";
import type { RepositoryName } from "./pulls.js";

const DEADLINE_MS = 15_000;

export interface OAuthApp {
  host: Host;
  clientId: string;
  clientSecret: string;
  callbackUrl: string;
}

export interface UserToken {
  token: string;
  /** Undefined if the App's tokens do not expire. */
  lifeMs: number | undefined;
}

/** The person or GitHub said no. `reason` is GitHub's word for why, such as `access_denied`. */
export class SignInRefused extends Error {
  readonly reason: string;

  constructor(said: string) {
    // It may come from an address that anyone can write.
    const reason = /^[a-z_]{1,40}$/.test(said) ? said : "unknown";
    super(`GitHub refused the sign-in: ${reason}.`);
    this.reason = reason;
  }
}

export const newVerifier = oauth.generateRandomCodeVerifier;

export async function authorizeUrl(app: OAuthApp, state: string, verifier: string): Promise<string> {
  const query = new URLSearchParams({
    client_id: app.clientId,
    redirect_uri: app.callbackUrl,
    state,
    code_challenge: await oauth.calculatePKCECodeChallenge(verifier),
    code_challenge_method: "S256",
  });
  return `${app.host.serverUrl}/login/oauth/authorize?${query.toString()}`;
}

/** Trades the code in a callback's query for the person's token. */
export async function exchangeCode(
  app: OAuthApp,
  query: URLSearchParams,
  state: string,
  verifier: string,
): Promise<UserToken> {
  const issuer = `${app.host.serverUrl}/login/oauth`;
  const server = { issuer, token_endpoint: `${issuer}/access_token` };
  const client = { client_id: app.clientId };
  const code = query.get("code");
  if (query.has("error") || !code) throw new SignInRefused(query.get("error") ?? "no_code");
  try {
    // `iss` is left out: it tells several servers apart, and its value on Enterprise Server is not documented.
    const callback = oauth.validateAuthResponse(server, client, new URLSearchParams({ code, state }), state);
    const response = await oauth.authorizationCodeGrantRequest(
      server,
      client,
      oauth.ClientSecretPost(app.clientSecret),
      callback,
      app.callbackUrl,
      verifier,
      {
        signal: AbortSignal.timeout(DEADLINE_MS),
        [oauth.customFetch]: networkFetch,
        [oauth.allowInsecureRequests]: issuer.startsWith("http:"),
      },
    );
    // Unlike the standard, GitHub refuses with a 200.
    const { error } = response.ok ? ((await response.clone().json()) as { error?: string }) : {};
    if (error) throw new SignInRefused(error);
    const { access_token, expires_in } = await oauth.processAuthorizationCodeResponse(
      server,
      client,
      response,
    );
    return { token: access_token, lifeMs: expires_in ? expires_in * 1000 : undefined };
  } catch (error) {
    if (error instanceof SignInRefused || error instanceof ThreedotError) throw error;
    // A parser's message quotes what it read, and the library's error holds the whole answer.
    const cause = error instanceof SyntaxError ? "its answer was not JSON" : messageOf(error);
    throw new GitHubError(`GitHub gave no token for a sign-in: ${cause}.`, undefined);
  }
}

/** Ends one token. The person's other sessions go on. */
export async function revokeToken({ host, clientId, clientSecret }: OAuthApp, token: string): Promise<void> {
  const response = await networkFetch(`${host.apiUrl}/applications/${encodeURIComponent(clientId)}/token`, {
    method: "DELETE",
    headers: {
      accept: "application/vnd.github+json",
      authorization: `Basic ${Buffer.from(`${clientId}:${clientSecret}`).toString("base64")}`,
      "content-type": "application/json",
      "user-agent": "threedot",
    },
    body: JSON.stringify({ access_token: token }),
    signal: AbortSignal.timeout(DEADLINE_MS),
  });
  await response.body?.cancel();
  if (!response.ok && response.status !== 404)
    throw new GitHubError(`GitHub answered a token's revocation with ${response.status}.`, response.status);
}

export async function getPerson({ octokit }: Client): Promise<{ id: number; login: string }> {
  const { id, login } = (await octokit.rest.users.getAuthenticated()).data;
  return { id, login };
}

/** The App's installation on a repository, unless it has none or is suspended. Takes the App's own client. */
export async function findInstallation(
  { octokit }: Client,
  { owner, repo }: RepositoryName,
): Promise<number | undefined> {
  const answer = await octokit.rest.apps.getRepoInstallation({ owner, repo }).catch(unless(404));
  return answer && !answer.data.suspended_at ? answer.data.id : undefined;
}
