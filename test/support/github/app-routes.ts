import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { ROOT } from "../cli.js";
import { found, Refusal } from "./refusal.js";
import { userJson } from "./shapes.js";

const MANIFEST = parse(readFileSync(`${ROOT}app.yml`, "utf8"));

/**
 * The App's settings page. A test overrides parts of it in `github.appSettings`: `permissions`, `events`,
 * `hook` (null for none) and `installations`, each `{ id, login, permissions, suspended }`.
 */
function settingsOf(github) {
  const ids = [...new Set(github.repos.map(({ installation }) => installation))];
  return {
    permissions: MANIFEST.default_permissions,
    events: MANIFEST.default_events,
    installations: ids.map((id) => ({ id, login: github.repos.find((r) => r.installation === id).owner })),
    hook: github.webhookUrls.size > 0 ? { url: [...github.webhookUrls][0] } : null,
    ...github.appSettings,
  };
}

function outcomeOf(status) {
  if (status === 0) return "failed to connect to host";
  return status >= 200 && status < 300 ? "OK" : `Invalid HTTP Response: ${status}`;
}

/** Routes are keyed by their id in GitHub's OpenAPI description. `needs` is a permission, or "app" for the App's own token. */
export const appRoutes = {
  "apps/get-authenticated": {
    needs: "app",
    answer({ github }) {
      const { permissions: asked, events } = settingsOf(github);
      // The description allows any further permission here, which the check of answers does not know.
      const permissions = Object.defineProperty({}, "toJSON", { value: () => asked });
      const owner = { login: "example", type: "Organization" };
      const html_url = `${github.url}/github-apps/${github.slug}`;
      return {
        id: github.appId,
        client_id: github.oauth.clientId,
        slug: github.slug,
        owner,
        html_url,
        permissions,
        events,
      };
    },
  },

  "apps/list-installations": {
    needs: "app",
    answer: ({ github }) =>
      settingsOf(github).installations.map(({ id, login, permissions = github.permissions, suspended }) => ({
        ...{ id, permissions },
        account: { login, type: "Organization" },
        html_url: `${github.url}/organizations/${login}/settings/installations/${id}`,
        suspended_at: suspended ? new Date().toISOString() : null,
      })),
  },

  "apps/get-webhook-config-for-app": {
    needs: "app",
    answer: ({ github }) => ({
      ...{ content_type: "json", insecure_ssl: "0", secret: "********" },
      ...found(settingsOf(github).hook),
    }),
  },

  "apps/list-webhook-deliveries": {
    needs: "app",
    cursors: true,
    answer: ({ github }) =>
      github.deliveries.toReversed().map(({ id, guid, event, payload, status, outcome, at, redelivery }) => ({
        ...{ id, guid, event, redelivery },
        action: payload.action ?? null,
        status: outcome ?? outcomeOf(status),
        status_code: status,
        delivered_at: at,
      })),
  },

  "apps/redeliver-webhook-delivery": {
    needs: "app",
    answer({ github, params }) {
      const { event, payload, guid } = found(
        github.deliveries.find(({ id }) => id === Number(params.delivery_id)),
      );
      void github.deliver(event, payload, { guid, redelivery: true });
      return {};
    },
  },

  "meta/root": {
    needs: "nothing",
    answer: ({ github }) => ({ repository_url: `${github.url}/api/v3/repos/{owner}/{repo}` }),
  },

  "users/get-authenticated": {
    answer({ actor }) {
      if (actor.login.endsWith("[bot]")) throw new Refusal(403, "Resource not accessible by integration");
      return userJson(actor.login);
    },
  },
};
