import { createPrivateKey } from "node:crypto";
import { getRegistration, type Registration } from "../../github/app-setup.js";
import { Client } from "../../github/client.js";
import { hasStatus } from "../../github/errors.js";
import type { Host } from "../../github/host.js";
import {
  blockedBy,
  type Check,
  type Examiner,
  fail,
  failed,
  failureOf,
  type Finding,
  pass,
  passed,
} from "./check.js";
import { checkDataFolder } from "./data-folder.js";
import { checkDeliveries } from "./deliveries.js";
import { type AppEnvironment, CREDENTIALS } from "./environment.js";
import { checkEvents, checkInstallations, checkPermissions } from "./grants.js";
import { checkPage, PAGE_VARIABLES } from "./page.js";
import { checkQueue, explainQueue } from "./queue.js";
import { examineRoute } from "./route.js";
import type { SignedIn } from "./signed-in.js";
import { checkWebhook } from "./webhook.js";

const HOST = ["GHE_HOST", "GHE_PROTOCOL"];

type Findings = Finding | Finding[];

const ON_GITHUB: Record<string, (signedIn: SignedIn, signal: AbortSignal) => Findings | Promise<Findings>> = {
  permissions: checkPermissions,
  events: checkEvents,
  installations: checkInstallations,
  webhook: checkWebhook,
  deliveries: checkDeliveries,
  page: checkPage,
};

export async function examineApp(env: AppEnvironment, examiner: Examiner): Promise<Check[]> {
  env.adoptNetwork();
  const checks = await Promise.all([
    examiner.check("settings", () => checkSettings(env)),
    examineOnGitHub(env, examiner),
    examiner.check(
      "queue",
      (signal) => checkQueue(env, signal),
      (error) => explainQueue(env, error),
    ),
    examiner.check("data folder", () => checkDataFolder(env.read("THREEDOT_DATA_DIR").dataDir)),
  ]);
  return checks.flat();
}

function checkSettings(env: AppEnvironment): Finding[] {
  const mistakes = env
    .mistakes([...CREDENTIALS, ...HOST, "REDIS_URL"], PAGE_VARIABLES)
    .map((error) => failureOf(error));
  if (env.fileError) mistakes.unshift(failureOf(env.fileError, "Make .env a file that this user can read."));
  return mistakes.length > 0 ? mistakes : [pass("The server's variables are valid.")];
}

async function examineOnGitHub(env: AppEnvironment, examiner: Examiner): Promise<Check[]> {
  let host: Host | undefined;
  const route = await examiner.check("host", () => {
    host = env.read(...HOST).github;
    return [];
  });
  if (host) route.push(...(await examineRoute(examiner, host, "GHE_HOST")));
  const reachable = passed(route, "host") ? host : undefined;

  let session: { token: string; app: Registration } | undefined;
  const key = await examiner.check("key", async (signal) => {
    if (!CREDENTIALS.some((name) => env.variables[name])) {
      return fail(
        "There are no credentials in the environment or in .env.",
        "Set APP_ID and PRIVATE_KEY_PATH, or run threedot serve to register an App.",
      );
    }
    const { appId, privateKey } = env.read(...CREDENTIALS);
    if (createPrivateKey(privateKey).asymmetricKeyType !== "rsa")
      return fail("The private key is not an RSA key, so GitHub did not issue it.", NEW_KEY);
    if (!reachable) return blockedBy("host");
    const token = await (await import("../../app/app-token.js")).signAppToken(appId, privateKey);
    try {
      session = { token, app: await getRegistration(new Client({ host: reachable, token, signal })) };
      return pass(`GitHub accepts it for the App ${session.app.slug} (id ${appId}).`);
    } catch (error) {
      return explainRejection(error, appId, reachable);
    }
  });

  const rest = Object.entries(ON_GITHUB).map(([name, check]) =>
    examiner.check(name, (signal) => {
      if (!reachable || !session) return blockedBy(failed(key) ? "key" : "host");
      const client = new Client({ host: reachable, token: session.token, signal });
      return check({ client, app: session.app, env }, signal);
    }),
  );
  return [...route, ...key, ...(await Promise.all(rest)).flat()];
}

const NEW_KEY = "Generate a key on the App's settings page, and set PRIVATE_KEY_PATH to that file.";

function explainRejection(error: unknown, appId: number, { serverUrl }: Host): Finding {
  if (hasStatus(error, 404)) {
    return fail(
      `${serverUrl} has no App with the id ${appId}.`,
      "Copy APP_ID from the App's settings page. For an Enterprise Server, set GHE_HOST.",
    );
  }
  if (!hasStatus(error, 401)) throw error;
  if (/\('(exp|iat)'\)/.test(error.message)) {
    return fail(
      "GitHub rejects what the key signs, because this machine's clock is wrong.",
      "Set the clock, and keep it right with NTP.",
    );
  }
  return fail(
    `${serverUrl} rejects the key for App ${appId}. It is another App's, or has been deleted.`,
    `Check APP_ID, or replace the key. ${NEW_KEY}`,
  );
}
