import { randomBytes } from "node:crypto";
import { found, Refusal } from "./refusal.js";
import { userJson } from "./shapes.js";

const HOUR_MS = 3_600_000;

/** Routes are keyed by their id in GitHub's OpenAPI description. `needs` is a permission, or "app" for the App's own token. */
export const appRoutes = {
  "apps/get-authenticated": {
    needs: "app",
    answer: ({ github }) => ({ id: github.appId, slug: github.slug }),
  },

  "apps/create-installation-access-token": {
    needs: "app",
    answer({ github, params, body }) {
      const covered = github.repos
        .filter(({ installation }) => installation === Number(params.installation_id))
        .map(({ id }) => id);
      found(covered.length > 0);
      if (body.repository_ids?.some((id) => !covered.includes(id))) {
        throw new Refusal(
          422,
          "There is at least one repository that does not exist or is not accessible to the parent installation.",
        );
      }
      // The stateless form: long, and with the two dots of a JSON Web Token.
      const token = `ghs_${github.appId}_${[30, 240, 64].map((bytes) => randomBytes(bytes).toString("base64url")).join(".")}`;
      const permissions = { ...github.permissions };
      github.tokens.set(token, {
        login: `${github.slug}[bot]`,
        permissions,
        repositories: body.repository_ids ?? covered,
        installation: Number(params.installation_id),
      });
      return { token, expires_at: new Date(Date.now() + HOUR_MS).toISOString() };
    },
  },

  "apps/list-webhook-deliveries": {
    needs: "app",
    cursors: true,
    answer: ({ github }) =>
      github.deliveries.toReversed().map(({ id, guid, event, payload, status, at, redelivery }) => ({
        ...{ id, guid, event, redelivery },
        action: payload.action ?? null,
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

  "users/get-authenticated": {
    answer({ actor }) {
      if (actor.login.endsWith("[bot]")) throw new Refusal(403, "Resource not accessible by integration");
      return userJson(actor.login);
    },
  },
};
