import { type PageConfig, readPageConfig, readPublicUrl } from "../../app/config.js";
import { callbackUrlOf } from "../../app/page/paths.js";
import { reachOf } from "../../app/registration/reach.js";
import { refusalOfSignIn } from "../../github/probes.js";
import { fail, type Finding, pass, skip, warn } from "./check.js";
import type { SignedIn } from "./signed-in.js";

/** They are valid only together, and are checked together in "settings". */
export const PAGE_VARIABLES = [
  ...["THREEDOT_PAGE", "THREEDOT_PUBLIC_URL", "WEBHOOK_PATH", "THREEDOT_PAGE_REQUESTS_PER_MINUTE"],
  ...["GITHUB_CLIENT_ID", "GITHUB_CLIENT_SECRET"],
];

/** Nothing is sent to the page's own address. */
export async function checkPage(signedIn: SignedIn, signal: AbortSignal): Promise<Finding | Finding[]> {
  const { app, client, env } = signedIn;
  let page: PageConfig | undefined;
  try {
    page = readPageConfig(env.variables);
  } catch {
    return skip('Not checked until "settings" passes.', stepsToTurnOn(signedIn));
  }
  if (!page) return skip("The page is off, so summaries do not link to it.", stepsToTurnOn(signedIn));

  const { baseUrl, clientId } = page;
  const callback = callbackUrlOf(baseUrl);
  if (app.clientId && app.clientId !== clientId)
    return fail("GITHUB_CLIENT_ID is not this App's, so nobody can sign in.", `Set it to ${app.clientId}.`);
  const refusal = await refusalOfSignIn(client.host, page, callback, signal);
  const isLocal = reachOf(baseUrl) === "machine";
  const faults = [
    refusal === "incorrect_client_credentials" &&
      fail(
        "GitHub rejects GITHUB_CLIENT_SECRET, so nobody can sign in.",
        `Generate a client secret at ${app.settingsUrl}, and set the variable to it.`,
      ),
    refusal === "redirect_uri_mismatch" &&
      fail(
        "The App does not list the page's callback, so nobody can sign in.",
        `Add the callback URL ${callback} at ${app.settingsUrl}.`,
      ),
    isLocal &&
      reachOf(client.host.serverUrl) !== "machine" &&
      warn(
        `Summaries link to ${baseUrl}, which opens only on this machine.`,
        "Set THREEDOT_PUBLIC_URL to the address at which reviewers reach this server.",
      ),
    !isLocal &&
      baseUrl.startsWith("http:") &&
      warn(
        "The page is served over plain HTTP, so anyone on the way can read the code and take a session.",
        "Serve it over HTTPS, and change THREEDOT_PUBLIC_URL and the App's callback URL to match.",
      ),
  ].filter((finding) => finding !== false);
  if (faults.length > 0) return faults;
  const secret = refusal === "bad_verification_code" ? "GitHub accepts the client secret. " : "";
  return pass(
    `It is on, at ${baseUrl}. ${secret}Only signing in shows whether the App lists the callback URL ${callback}.`,
  );
}

function stepsToTurnOn({ app, env }: SignedIn): string {
  const publicUrl = readPublicUrl(env.variables);
  const { GITHUB_CLIENT_ID, GITHUB_CLIENT_SECRET } = env.variables;
  const callback = callbackUrlOf(publicUrl ?? "https://YOUR-HOST");
  const settings = [
    !publicUrl && "THREEDOT_PUBLIC_URL=https://YOUR-HOST",
    !GITHUB_CLIENT_ID && `GITHUB_CLIENT_ID=${app.clientId ?? "CLIENT-ID"}`,
    !GITHUB_CLIENT_SECRET && "GITHUB_CLIENT_SECRET=THAT-SECRET",
    "THREEDOT_PAGE=on",
  ].filter(Boolean);
  return [
    `To turn it on: at ${app.settingsUrl}, add the callback URL ${callback}${GITHUB_CLIENT_SECRET ? "" : " and generate a client secret"}.`,
    `Set ${settings.join(", ")}, and restart.`,
    "Have your proxy pass every path but /metrics and /healthz.",
  ].join(" ");
}
