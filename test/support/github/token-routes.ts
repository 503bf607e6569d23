import { randomBytes } from "node:crypto";
import { found, Refusal } from "./refusal.js";

const HOUR_MS = 3_600_000;
const LEVELS = ["read", "write", "admin"];

export const tokenRoutes = {
  "apps/create-installation-access-token": {
    needs: "app",
    answer({ github, params, body }) {
      const installation = Number(params.installation_id);
      const covered = github.repos.filter((repo) => repo.installation === installation);
      found(covered.length > 0);
      const asked = [
        ...(body.repository_ids ?? []).map((id) => covered.find((repo) => repo.id === id)),
        ...(body.repositories ?? []).map((name) =>
          covered.find((repo) => repo.name.toLowerCase() === name.toLowerCase()),
        ),
      ];
      if (asked.includes(undefined)) {
        throw new Refusal(
          422,
          "There is at least one repository that does not exist or is not accessible to the parent installation.",
        );
      }
      const exceeds = ([name, level]) => LEVELS.indexOf(level) > LEVELS.indexOf(github.permissions[name]);
      if (Object.entries(body.permissions ?? {}).some(exceeds))
        throw new Refusal(422, "The permissions requested are not granted to this installation.");

      // The stateless form: long, and with the two dots of a JSON Web Token.
      const token = `ghs_${github.appId}_${[30, 240, 64].map((bytes) => randomBytes(bytes).toString("base64url")).join(".")}`;
      const permissions = { metadata: "read", ...(body.permissions ?? github.permissions) };
      // Any token can read a public repository.
      const readable = [
        ...(asked.length > 0 ? asked : covered),
        ...github.repos.filter((repo) => repo.isPublic),
      ];
      github.tokens.set(token, {
        login: `${github.slug}[bot]`,
        permissions,
        repositories: readable.map(({ id }) => id),
        installation,
        issuedAt: performance.now(),
      });
      return { token, expires_at: new Date(Date.now() + HOUR_MS).toISOString(), permissions };
    },
  },
};

const REFUSALS = {
  401: { message: "Bad credentials", headers: { "www-authenticate": 'Basic realm="GitHub"' } },
  403: { message: "Resource not accessible by integration" },
  404: { message: "Repository not found." },
};

/** For `intercept`: refuses each installation token for its first `ms`, in the requests that `where` picks. */
export function tokenLag(status, ms, where = undefined) {
  return (request) =>
    request.at - request.actor?.issuedAt < ms && (where?.(request) ?? true)
      ? { status, ...REFUSALS[status] }
      : undefined;
}
