import type { Client } from "./client.js";
import { hasStatus, unless } from "./errors.js";
import { PAGE } from "./pulls.js";
import { grants, type Permissions, TokenLag } from "./token-lag.js";

// These calls take a client that holds the App's JSON Web Token.

export async function getAppLogin({ octokit }: Client): Promise<string> {
  const { data } = await octokit.rest.apps.getAuthenticated();
  return `${data?.slug}[bot]`;
}

export interface InstallationToken {
  token: string;
  expiresAt: number;
  lag: TokenLag;
}

/** All that a job does. The App's Issues permission only makes GitHub send it comment events. */
export const JOB_PERMISSIONS: Permissions = {
  checks: "write",
  contents: "read",
  metadata: "read",
  pull_requests: "write",
};

/** The token opens that one repository, so a job cannot reach the installation's others. */
export async function createToken(
  app: Client,
  installation: number,
  repository: number,
): Promise<InstallationToken> {
  const scope = { installation_id: installation, repository_ids: [repository] };
  try {
    return await issue(app, { ...scope, permissions: JOB_PERMISSIONS });
  } catch (error) {
    if (!hasStatus(error, 422)) throw error;
  }
  // GitHub refuses the whole token if one permission is not granted, but a job can do a part of its work.
  const { granted, ...whole } = await issue(app, scope);
  const needed: Permissions = {};
  for (const [name, level] of Object.entries(JOB_PERMISSIONS))
    if (granted[name]) needed[name] = grants(granted, name, level) ? level : granted[name];
  const isWider = Object.entries(granted).some(([name, level]) => needed[name] !== level);
  return isWider ? issue(app, { ...scope, permissions: needed }) : whole;
}

/** A token that can only read one repository's files. Resolves to nothing if the installation does not cover it. */
export function createReadingToken(
  app: Client,
  installation: number,
  repositoryName: string,
): Promise<InstallationToken | undefined> {
  const scope = { installation_id: installation, repositories: [repositoryName] };
  return issue(app, { ...scope, permissions: { contents: "read" } }).catch(unless(422));
}

async function issue(
  { octokit }: Client,
  request: {
    installation_id: number;
    repository_ids?: number[];
    repositories?: string[];
    permissions?: Permissions;
  },
): Promise<InstallationToken & { granted: Permissions }> {
  const { data } = await octokit.rest.apps.createInstallationAccessToken(request);
  const granted: Permissions | undefined = data.permissions ?? request.permissions;
  const lag = new TokenLag(granted);
  return { token: data.token, expiresAt: Date.parse(data.expires_at), lag, granted: granted ?? {} };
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
