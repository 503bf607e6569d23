import { ThreedotError } from "../errors.js";
import { getAppLogin } from "../github/app.js";
import type { Client } from "../github/client.js";
import { hasStatus } from "../github/errors.js";
import type { Config } from "./config.js";

/**
 * Throws if GitHub rejects the App's id or key, or if the network's settings keep it from being asked.
 * Resolves to false if it does not say, as in an outage.
 */
export async function areAccepted(app: Client, { appId, github }: Config): Promise<boolean> {
  try {
    await getAppLogin(app);
    return true;
  } catch (error) {
    if (error instanceof ThreedotError) throw error;
    if (!hasStatus(error, 401, 404)) return false;
    const remedy =
      error.status === 404
        ? "Copy APP_ID from the App's settings page, and for an Enterprise Server check GHE_HOST."
        : /'(exp|iat)'/.test(error.message)
          ? "Set this machine's clock right."
          : "Check that APP_ID and the private key belong to the same App, or generate a new key on its settings page.";
    // The client's own remedy is for a person's token.
    const answer = error.message.replace(/ Check that the token.*/, "");
    throw new ThreedotError(
      "credentials",
      `${github.serverUrl} rejects the credentials of App ${appId}. ${answer} ${remedy}`,
    );
  }
}
