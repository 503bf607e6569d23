import { messageOf, ThreedotError } from "../../errors.js";
import { readPublicUrl, type Setup, webAddress } from "../config.js";
import { createChannel } from "../smee.js";
import { saveToEnvFile } from "./env-file.js";
import type { Manifest } from "./manifest.js";
import { isEnterpriseServer, reachOf } from "./reach.js";

const EXAMPLE = "https://threedot.example.com";
const DEFAULT_PATH = "/api/github/webhooks";

export interface WebhookAddress {
  url: string;
  /** It is a smee channel, which this server follows. */
  relayed: boolean;
}

/** Why there is no address, and how to get one. */
export interface NoAddress {
  advice: string[];
}

/** From the settings or else from a new smee channel, which is recorded in `env` and `.env`. */
export async function chooseWebhookAddress(
  env: NodeJS.ProcessEnv,
  setup: Setup,
  manifest: Manifest,
): Promise<WebhookAddress | NoAddress> {
  const checked = (setting: string, url: string, relayed: boolean): WebhookAddress => {
    if (isEnterpriseServer(setup.github) || reachOf(url) === "internet") return { url, relayed };
    throw new ThreedotError(
      "config",
      `${setting} points at ${new URL(url).hostname}, and ${setup.github.serverUrl} refuses a webhook that is not on the public internet. Set THREEDOT_PUBLIC_URL to a public address, like ${EXAMPLE}, or unset ${setting} to use a smee.io channel.`,
    );
  };
  const publicUrl = readPublicUrl(env);
  if (publicUrl) return checked("THREEDOT_PUBLIC_URL", webhookAt(publicUrl, setup), false);
  const inManifest = "hook_attributes.url in app.yml";
  const ownHook = webAddress(inManifest, String(manifest.hook_attributes?.url ?? ""), EXAMPLE + DEFAULT_PATH);
  if (ownHook) return checked(inManifest, ownHook, ownHook === setup.webhookProxy);
  if (setup.webhookProxy) return checked("WEBHOOK_PROXY_URL", setup.webhookProxy, true);

  if (env.NO_SMEE_SETUP === "true")
    return noAddress("NO_SMEE_SETUP is set", "unset NO_SMEE_SETUP to have a smee.io channel made");
  const server =
    webAddress("THREEDOT_SMEE_URL", env.THREEDOT_SMEE_URL, "https://smee.io") ?? "https://smee.io";
  let channel: string;
  try {
    channel = await createChannel(server);
  } catch (error) {
    return noAddress(
      `${new URL(server).host} gave no channel (${messageOf(error).replace(/\.$/, "")})`,
      "set WEBHOOK_PROXY_URL to a smee channel that this machine can reach",
    );
  }
  const address = checked("THREEDOT_SMEE_URL", channel, true);
  // Now, so that a restart half-way through registering still follows the channel that GitHub was given.
  saveToEnvFile({ WEBHOOK_PROXY_URL: channel });
  env.WEBHOOK_PROXY_URL = channel;
  return address;
}

/** The last resort: the address at which the page was opened, if GitHub can reach that too. */
export function webhookBesidePage(pageUrl: string, setup: Setup): WebhookAddress | undefined {
  const reach = reachOf(pageUrl);
  return reach === "internet" || (reach === "network" && isEnterpriseServer(setup.github))
    ? { url: webhookAt(pageUrl, setup), relayed: false }
    : undefined;
}

function webhookAt(base: string, { webhookPath = DEFAULT_PATH }: Setup): string {
  return base + webhookPath.replace(/^\/?/, "/");
}

function noAddress(cause: string, alternative: string): NoAddress {
  return {
    advice: [
      `GitHub needs an address to send webhooks to, but THREEDOT_PUBLIC_URL is not set and ${cause}.`,
      `Set THREEDOT_PUBLIC_URL to the address at which GitHub can reach this server, like ${EXAMPLE}, or ${alternative}. Then start again.`,
    ],
  };
}
