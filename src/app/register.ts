import { copyFileSync, existsSync } from "node:fs";
import { run } from "probot";
import { ThreedotError } from "../errors.js";

/** Serves Probot's registration page, which creates the App from `app.yml` and writes its credentials to `.env`. */
export async function register(env: NodeJS.ProcessEnv): Promise<() => Promise<void>> {
  if (env.NODE_ENV === "production") {
    throw new ThreedotError(
      "config",
      "APP_ID and the private key are missing. Set them, or unset NODE_ENV to register a new App.",
    );
  }
  // Probot looks only in the working directory, and without the file would ask for no permissions.
  if (!existsSync("app.yml")) copyFileSync(new URL("../../app.yml", import.meta.url), "app.yml");
  const server = await run(() => undefined, { env: { ...env, REDIS_URL: undefined } });
  return () => server.stop();
}
