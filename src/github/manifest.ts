import { Client } from "./client.js";
import type { Host } from "./host.js";

export interface NewApp {
  id: number;
  privateKey: string;
  webhookSecret: string;
  clientId: string;
  clientSecret: string;
  installUrl: string;
}

/** The page to which a browser posts a manifest. GitHub sends `state` back with the code. */
export function newAppUrl({ serverUrl }: Host, organization: string | undefined, state: string): string {
  const owner = organization ? `/organizations/${encodeURIComponent(organization)}` : "";
  return `${serverUrl}${owner}/settings/apps/new?state=${state}`;
}

/** A code works once, within an hour, and this is the only time that GitHub tells the App's secrets. */
export async function convertManifestCode(host: Host, code: string): Promise<NewApp> {
  const { data } = await new Client({ host, token: "" }).octokit.rest.apps.createFromManifest({ code });
  return {
    id: data.id,
    privateKey: data.pem,
    webhookSecret: data.webhook_secret ?? "",
    clientId: data.client_id,
    clientSecret: data.client_secret,
    installUrl: `${data.html_url}/installations/new`,
  };
}
