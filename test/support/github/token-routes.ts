import { randomBytes } from "node:crypto";
import { found, Refusal } from "./refusal.js";

const HOUR_MS = 3_600_000;

export const tokenRoutes = {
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
};
