import { readPageConfig, readPublicUrl, type Setup } from "../config.js";
import { callbackUrlOf } from "../page/paths.js";
import type { Manifest } from "./manifest.js";
import { type NoAddress, type WebhookAddress, webhookBesidePage } from "./webhook-address.js";

/** What registration does about the page. */
export interface PageSettings {
  /** For the manifest. No API adds one later, so the page's is listed even while the page is off. */
  callbackUrls: string[];
  /** For `.env`. */
  variables: { THREEDOT_PUBLIC_URL?: string; THREEDOT_PAGE?: "on" };
}

/** `openedAt` is where the browser sees this server. */
export function pageSettingsOf(
  env: NodeJS.ProcessEnv,
  { setup, manifest, webhook }: { setup: Setup; manifest: Manifest; webhook: WebhookAddress | NoAddress },
  openedAt: string,
): PageSettings {
  // If webhooks go elsewhere, that address may be a tunnel or a preview that will not last.
  const takesWebhooks = "advice" in webhook && webhookBesidePage(openedAt, setup);
  const publicUrl = readPublicUrl(env) ?? (takesWebhooks ? openedAt : undefined);
  const listed = [manifest.callback_urls ?? []].flat();
  if (!publicUrl) return { callbackUrls: listed, variables: {} };
  const isRefused = env.THREEDOT_PAGE?.trim() === "off";
  return {
    callbackUrls: [...new Set([callbackUrlOf(publicUrl), ...listed])],
    variables: { THREEDOT_PUBLIC_URL: publicUrl, ...(!isRefused && { THREEDOT_PAGE: "on" }) },
  };
}

/** A mistake must not wait until the App exists. GitHub is yet to give the client's id and secret. */
export function checkPageSettings(env: NodeJS.ProcessEnv): void {
  readPageConfig({ ...env, GITHUB_CLIENT_ID: "to come", GITHUB_CLIENT_SECRET: "to come" });
}
