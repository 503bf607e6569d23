import type { Client } from "./client.js";
import { unless } from "./errors.js";
import { PAGE } from "./pulls.js";

// These calls take a client that holds the App's JSON Web Token.

export async function getAppLogin({ octokit }: Client): Promise<string> {
  const { data } = await octokit.rest.apps.getAuthenticated();
  return `${data?.slug}[bot]`;
}

export interface InstallationToken {
  token: string;
  expiresAt: number;
}

/** The token opens that one repository, so a job cannot reach the installation's others. */
export async function createToken(
  { octokit }: Client,
  installation: number,
  repository: number,
): Promise<InstallationToken> {
  const { data } = await octokit.rest.apps.createInstallationAccessToken({
    installation_id: installation,
    repository_ids: [repository],
  });
  return { token: data.token, expiresAt: Date.parse(data.expires_at) };
}

export interface Delivery {
  id: number | bigint;
  /** The same for every attempt at one event. */
  guid: string;
  event: string;
  action: string | null;
  deliveredAt: number;
  succeeded: boolean;
}

/** Attempts to deliver webhooks, newest first. */
export async function* listDeliveries({ octokit }: Client): AsyncGenerator<Delivery, void> {
  for await (const { data } of octokit.paginate.iterator(octokit.rest.apps.listWebhookDeliveries, PAGE)) {
    for (const { id, guid, event, action, delivered_at, status_code } of data) {
      yield {
        id,
        guid,
        event,
        action,
        deliveredAt: Date.parse(delivered_at),
        succeeded: status_code >= 200 && status_code < 300,
      };
    }
  }
}

/** Resolves to false if GitHub will not send that one again, as when its installation is gone. */
export async function redeliver({ octokit }: Client, { id }: Delivery): Promise<boolean> {
  // Ids have outgrown a double; Octokit reads those as bigints, although its types do not say so.
  const asking = octokit.rest.apps.redeliverWebhookDelivery({ delivery_id: id as number });
  return (await asking.catch(unless(400, 404, 422))) !== undefined;
}
