import { ProbotOctokit } from "probot";

/** The App's JSON Web Token, signed as the server signs it. Making one sends no request. */
export async function signAppToken(appId: number, privateKey: string): Promise<string> {
  const octokit = new ProbotOctokit({ auth: { appId, privateKey }, throttle: { enabled: false } });
  return ((await octokit.auth({ type: "app" })) as { token: string }).token;
}
