import { readPublicUrl } from "../../app/config.js";
import { isEnterpriseServer, reachOf } from "../../app/registration/reach.js";
import { getWebhook, type Webhook } from "../../github/app-setup.js";
import type { Host } from "../../github/host.js";
import type { SignedIn } from "./signed-in.js";
import { fail, type Finding, pass, warn } from "./check.js";
import { hostOnly } from "./secrets.js";

const DEFAULT_PATH = "/api/github/webhooks";

/** Compares GitHub's record with the server's variables. Nothing is sent to the address. */
export async function checkWebhook(signedIn: SignedIn): Promise<Finding | Finding[]> {
  const at = `at ${signedIn.app.settingsUrl}`;
  const webhook = await getWebhook(signedIn.client);
  if (!webhook || !URL.canParse(webhook.url))
    return fail("The App has no webhook, so it hears of nothing.", `Tick "Active" and give its URL ${at}.`);
  const address = checkAddress(webhook, signedIn);
  const faults = [
    address.status !== "pass" && address,
    webhook.contentType !== "json" &&
      fail(
        "Events are sent as a form, and the server takes only JSON.",
        'Set content_type to "json" with PATCH /app/hook/config, signed in as the App.',
      ),
    !webhook.hasSecret &&
      fail(
        "The webhook has no secret, so the server refuses every event.",
        `Enter the value of WEBHOOK_SECRET ${at}.`,
      ),
    !webhook.verifiesCertificate &&
      warn("GitHub does not check the server's certificate.", `Enable SSL verification ${at}.`),
  ].filter((finding) => finding !== false);
  return faults.length > 0 ? faults : address;
}

const trimmed = (text: string): string => text.replace(/\/+$/, "");

function plain(address: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  return url ? trimmed(url.origin + url.pathname) : address;
}

/** An Enterprise Server may be on the same network, or even the same machine. */
function canReach(github: Host, url: string): boolean {
  const reach = reachOf(url);
  if (!isEnterpriseServer(github)) return reach === "internet";
  return reach !== "machine" || new URL(url).hostname === new URL(github.serverUrl).hostname;
}

function checkAddress({ url }: Webhook, { client, app, env }: SignedIn): Finding {
  const publicUrl = readPublicUrl(env.variables);
  const proxy = env.variables.WEBHOOK_PROXY_URL?.trim();
  const path = trimmed((env.variables.WEBHOOK_PATH || DEFAULT_PATH).replace(/^\/?/, "/"));
  const { hostname, pathname } = new URL(url);
  const [address, ownPath] = [plain(url), trimmed(pathname)];
  // Any other path may be a channel, which lets whoever knows it read the events.
  const usual = ownPath === "" || [path, DEFAULT_PATH].some((known) => known && ownPath.endsWith(known));
  const goes = `Events go to ${hostOnly(url)}${usual ? ownPath : "/…"}`;
  const setTo = (target: string): string => `Set the webhook URL to ${target} at ${app.settingsUrl}`;

  if (!canReach(client.host, url)) {
    const better =
      publicUrl && canReach(client.host, publicUrl) ? publicUrl + path : `https://YOUR-HOST${path}`;
    return fail(
      `${goes}, which GitHub cannot reach.`,
      `${setTo(better)}. On a laptop, put a smee.io channel there and in WEBHOOK_PROXY_URL.`,
    );
  }
  if (proxy && address === plain(proxy)) return pass(`${goes}, the channel in WEBHOOK_PROXY_URL.`);
  if (proxy && !publicUrl) {
    return fail(
      `${goes}, which is not the address in WEBHOOK_PROXY_URL.`,
      `${setTo("that address")}, or unset the variable.`,
    );
  }
  // The server also takes webhooks at its root.
  if (publicUrl) {
    return [publicUrl + path, publicUrl].includes(address)
      ? pass(`${goes}, as THREEDOT_PUBLIC_URL says.`)
      : fail(
          `${goes}, which does not match THREEDOT_PUBLIC_URL and WEBHOOK_PATH.`,
          `${setTo(publicUrl + path)}.`,
        );
  }
  if (hostname === "smee.io") {
    return fail(
      `${goes}, but the server does not listen to that channel.`,
      `Copy the webhook URL from ${app.settingsUrl} into WEBHOOK_PROXY_URL.`,
    );
  }
  if (ownPath === "" || (path !== "" && ownPath.endsWith(path))) return pass(`${goes}.`);
  return fail(
    `${goes}, but the server listens at ${path || "/"}.`,
    `${setTo(hostOnly(url) + path)}, or change WEBHOOK_PATH.`,
  );
}
