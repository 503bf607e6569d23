import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { messageOf, ThreedotError } from "../errors.js";
import { requireGit } from "../git/version.js";
import { hasStatus } from "../github/errors.js";
import { convertManifestCode, type NewApp, newAppUrl } from "../github/manifest.js";
import { readConfig, readPublicUrl, readSetup, type Setup } from "./config.js";
import { cannotListen, closerOf } from "./listening.js";
import { requireWritableEnvFile, saveElsewhere, saveToEnvFile, shadowed } from "./registration/env-file.js";
import { type Manifest, readManifest } from "./registration/manifest.js";
import { checkPageSettings, type PageSettings, pageSettingsOf } from "./registration/page-settings.js";
import {
  existingAppPage,
  noAddressPage,
  notice,
  type Page,
  registrationPage,
  send,
} from "./registration/pages.js";
import {
  chooseWebhookAddress,
  type NoAddress,
  type WebhookAddress,
  webhookBesidePage,
} from "./registration/webhook-address.js";
import { type Running, serve } from "./server.js";

type Say = (message: string) => void;
type Answer = Page | { location: string };

const CREDENTIALS = ["APP_ID", "PRIVATE_KEY", "WEBHOOK_SECRET", "GITHUB_CLIENT_ID", "GITHUB_CLIENT_SECRET"];

/** Serves the page that creates the App on GitHub, and then, on the same port, the App itself. */
export async function register(env: NodeJS.ProcessEnv, say: Say): Promise<Running> {
  if (env.NODE_ENV === "production") {
    throw new ThreedotError(
      "config",
      "APP_ID and the private key are missing. Set them, or unset NODE_ENV to register a new App.",
    );
  }
  const setup = readSetup(env);
  checkPageSettings(env);
  const manifest = readManifest();
  requireWritableEnvFile();
  await requireGit();
  const webhook = await chooseWebhookAddress(env, setup, manifest);
  const registration = new Registration(env, setup, manifest, webhook, say);
  await registration.listen();

  const host = setup.host.replace(/^(0\.0\.0\.0|::)$/, "localhost").replace(/.*:.*/, "[$&]");
  const page = `http://${host}:${setup.port}/probot`;
  if ("advice" in webhook) say(`${webhook.advice.join(" ")} The registration page is ${page}`);
  else say(`There are no credentials yet. To register the App, open ${page}`);
  for (const name of shadowed(env, CREDENTIALS))
    say(`Unset ${name} before the next start, or it will hide the one that is saved to .env.`);
  return registration;
}

class Registration implements Running {
  private fail!: (error: Error) => void;
  readonly failed = new Promise<Error>((resolve) => (this.fail = resolve));
  /** Shows that a code comes from this page, and not from a link to someone else's App. */
  private readonly state = randomBytes(16).toString("hex");
  private readonly server = createServer((request, response) => void this.handle(request, response));
  private readonly closeServer = closerOf(this.server);
  private created: NewApp | undefined;
  private finishing: Promise<Answer> | undefined;
  private app: Running | undefined;

  constructor(
    private readonly env: NodeJS.ProcessEnv,
    private readonly setup: Setup,
    private readonly manifest: Manifest,
    private readonly webhook: WebhookAddress | NoAddress,
    private readonly say: Say,
  ) {}

  async listen(): Promise<void> {
    const { port, host } = this.setup;
    await once(this.server.listen(port, host), "listening").catch(cannotListen(this.setup));
  }

  async stop(): Promise<void> {
    // Credentials that are on their way must be saved first.
    await Promise.all([this.closeServer(), this.finishing?.catch(() => undefined)]);
    await this.app?.stop();
  }

  private async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      const answer = await this.answer(request);
      // The browser's next request may be for the App.
      if (!this.server.listening) response.setHeader("connection", "close");
      if ("location" in answer) response.writeHead(302, answer).end();
      else send(response, answer);
    } catch (error) {
      this.say(messageOf(error));
      send(response, notice(500, "Registration is not finished", [messageOf(error)]));
    } finally {
      if (!this.server.listening) await this.closeServer();
    }
  }

  private answer(request: IncomingMessage): Answer | Promise<Answer> {
    if (request.method !== "GET" && request.method !== "HEAD") {
      // GitHub pings a new App before its secret is known here. Other events fail, and are caught up on.
      const status = request.headers["x-github-event"] === "ping" ? 200 : 503;
      return notice(status, "The App is not registered yet", []);
    }
    const [path, query] = (request.url ?? "").split("?");
    if (path === "/") return { location: "probot" };
    if (path === "/probot") return this.offer(this.addressOf(request));
    if (path === "/probot/setup") return this.takeCode(new URLSearchParams(query), this.addressOf(request));
    if (path === "/probot/import") return existingAppPage();
    if (path === "/ping") return notice(200, "PONG", []);
    return notice(404, "Not found", [], { text: "Register the App", url: "/probot" });
  }

  /** Where the browser sees this server. */
  private addressOf({ headers }: IncomingMessage): string {
    const first = (name: string): string | undefined => headers[name]?.toString().split(",")[0]?.trim();
    const protocol = first("x-forwarded-proto") === "https" ? "https" : "http";
    const { origin, host } = new URL(`${protocol}://${first("x-forwarded-host") ?? first("host")}`);
    const publicUrl = readPublicUrl(this.env);
    return publicUrl && new URL(publicUrl).host === host ? publicUrl : origin;
  }

  private pageSettings(address: string): PageSettings {
    const { env, setup, manifest, webhook } = this;
    return pageSettingsOf(env, { setup, manifest, webhook }, address);
  }

  private offer(address: string): Page {
    const webhook =
      "url" in this.webhook ? this.webhook : (webhookBesidePage(address, this.setup) ?? this.webhook);
    if ("advice" in webhook) return noAddressPage(webhook.advice);
    const { callbackUrls, variables } = this.pageSettings(address);
    const manifest = {
      redirect_url: `${address}/probot/setup`,
      ...this.manifest,
      hook_attributes: { ...this.manifest.hook_attributes, url: webhook.url },
      ...(callbackUrls.length > 0 && { callback_urls: callbackUrls }),
    };
    const organization = this.env.GH_ORG || undefined;
    const action = newAppUrl(this.setup.github, organization, this.state);
    const pageUrl = variables.THREEDOT_PAGE && variables.THREEDOT_PUBLIC_URL;
    return registrationPage(manifest, webhook, pageUrl, organization, action);
  }

  private takeCode(query: URLSearchParams, address: string): Answer | Promise<Answer> {
    const code = query.get("code");
    if (!code) return notice(400, "GitHub sent no code", [], { text: "Start again", url: "../probot" });
    if (query.get("state") !== this.state) {
      // After a restart the App is real, and this code is the only way to its secrets.
      return notice(
        400,
        "Did you just create this App?",
        [
          "This registration did not begin on the page that is served now. If someone sent you this link, close it. If you restarted threedot while creating the App, go on.",
        ],
        { text: "Finish registering", url: `?code=${encodeURIComponent(code)}&state=${this.state}` },
      );
    }
    // A reload must not spend the code twice.
    return (this.finishing ??= this.finish(code, this.pageSettings(address)).catch((error: unknown) => {
      this.finishing = undefined;
      throw error;
    }));
  }

  private async finish(code: string, { variables }: PageSettings): Promise<Answer> {
    const app = (this.created ??= await convertManifestCode(this.setup.github, code).catch(notConverted));
    const credentials = {
      APP_ID: String(app.id),
      WEBHOOK_SECRET: app.webhookSecret,
      PRIVATE_KEY: app.privateKey,
      GITHUB_CLIENT_ID: app.clientId,
      GITHUB_CLIENT_SECRET: app.clientSecret,
      ...variables,
      // The credentials are of no use on another GitHub.
      GHE_HOST: this.env.GHE_HOST,
      GHE_PROTOCOL: this.env.GHE_PROTOCOL,
    };
    const trouble = save(credentials);
    this.say(trouble ?? "The App is registered, and its credentials are saved to .env.");
    this.say(`Install it on your repositories at ${app.installUrl}`);

    const install = { text: "Install the App", url: app.installUrl };
    // A stop has been asked for.
    if (!this.server.listening)
      return notice(200, "The App is registered", [trouble ?? "Start threedot again."], install);
    // The browser is kept waiting until webhooks are taken, as installing sends the first.
    this.server.close();
    try {
      this.app = await serve(readConfig({ ...this.env, ...credentials })!, { justIssued: true });
    } catch (error) {
      this.fail(error as Error);
      const saved = trouble ?? "Its credentials are saved to .env. Mend the fault and start threedot again.";
      return notice(500, "The App is registered, but cannot start", [messageOf(error), saved], install);
    }
    void this.app.failed.then(this.fail);
    return trouble ? notice(200, "The App is running", [trouble], install) : { location: app.installUrl };
  }
}

function notConverted(error: unknown): never {
  const remedy = hasStatus(error, 404, 422)
    ? "The code was used or is over an hour old. Delete that App in GitHub's settings, and register again."
    : "Reload the page to try again; the code lasts an hour.";
  throw new ThreedotError("registration", `${messageOf(error)} ${remedy}`);
}

/** Gives what the user must do, if `.env` could not be written. */
function save(credentials: Record<string, string | undefined>): string | undefined {
  try {
    saveToEnvFile(credentials);
    return undefined;
  } catch (error) {
    const cause = `The credentials could not be saved to .env: ${messageOf(error)}.`;
    try {
      return `${cause} They are in ${saveElsewhere(credentials)}; move them to .env before the next start.`;
    } catch {
      throw new ThreedotError(
        "registration",
        `${cause} Leave threedot running, mend that, and reload the page.`,
      );
    }
  }
}
