import type { Client } from "./client.js";
import { unless } from "./errors.js";
import { PAGE } from "./pulls.js";

// What GitHub has on record about the App. These calls only read, with the App's JSON Web Token.

export type Permissions = Record<string, string | undefined>;

export interface Registration {
  slug: string;
  /** Older Enterprise Servers do not tell it. */
  clientId: string | undefined;
  permissions: Permissions;
  events: string[];
  settingsUrl: string;
  installUrl: string;
}

export async function getRegistration({ octokit, host }: Client): Promise<Registration> {
  const { data } = await octokit.rest.apps.getAuthenticated();
  const { slug = "", client_id, owner, html_url, permissions = {}, events = [] } = data!;
  return {
    slug,
    clientId: client_id,
    permissions,
    events,
    settingsUrl: `${host.serverUrl}${accountPath(owner)}/settings/apps/${slug}`,
    installUrl: `${html_url}/installations/new`,
  };
}

function accountPath(owner: { login?: string; type?: string; slug?: string } | undefined): string {
  if (owner?.type === "Organization") return `/organizations/${owner.login}`;
  return owner?.slug ? `/enterprises/${owner.slug}` : "";
}

export interface Installation {
  account: string;
  /** Those that its owner has accepted, which may be fewer than the App asks for by now. */
  permissions: Permissions;
  suspended: boolean;
  settingsUrl: string;
}

export async function listInstallations({ octokit }: Client, most: number): Promise<Installation[]> {
  const found: Installation[] = [];
  for await (const { data } of octokit.paginate.iterator(octokit.rest.apps.listInstallations, PAGE)) {
    for (const { id, account, permissions, suspended_at, html_url } of data) {
      const names: { login?: string; slug?: string } = account ?? {};
      found.push({
        account: names.login ?? names.slug ?? `installation ${id}`,
        permissions,
        suspended: Boolean(suspended_at),
        settingsUrl: html_url,
      });
    }
    if (found.length >= most) break;
  }
  return found;
}

export interface Webhook {
  url: string;
  contentType: string;
  hasSecret: boolean;
  verifiesCertificate: boolean;
}

/** Undefined if the App has no webhook. */
export async function getWebhook({ octokit }: Client): Promise<Webhook | undefined> {
  const config = (await octokit.rest.apps.getWebhookConfigForApp().catch(unless(404)))?.data;
  if (!config?.url) return undefined;
  return {
    url: config.url,
    contentType: config.content_type ?? "form",
    hasSecret: Boolean(config.secret),
    verifiesCertificate: Number(config.insecure_ssl ?? 0) === 0,
  };
}

export interface Attempt {
  /** The same for every attempt at one event. */
  guid: string;
  event: string;
  deliveredAt: number;
  /** 0 if nothing answered. */
  status: number;
  /** In GitHub's words, such as "timed out". */
  outcome: string;
}

/** The newest page of webhook deliveries, newest first. */
export async function recentAttempts({ octokit }: Client): Promise<Attempt[]> {
  const answer = await octokit.rest.apps.listWebhookDeliveries(PAGE).catch(unless(404));
  return (answer?.data ?? []).map(({ guid, event, delivered_at, status_code, status }) => ({
    guid,
    event,
    deliveredAt: Date.parse(delivered_at),
    status: status_code,
    outcome: status,
  }));
}
