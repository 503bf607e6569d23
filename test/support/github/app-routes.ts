import { found, Refusal } from "./refusal.js";
import { userJson } from "./shapes.js";

/** Routes are keyed by their id in GitHub's OpenAPI description. `needs` is a permission, or "app" for the App's own token. */
export const appRoutes = {
  "apps/get-authenticated": {
    needs: "app",
    answer: ({ github }) => ({ id: github.appId, slug: github.slug }),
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
