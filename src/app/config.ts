import { createPrivateKey } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { getPrivateKey } from "@probot/get-private-key";
import { parse } from "dotenv";
import { type AnalysisLimits, DEFAULT_LIMITS } from "../bot/isolation/limits.js";
import { messageOf, ThreedotError } from "../errors.js";
import { GITHUB_COM, type Host, hostAt } from "../github/host.js";
import { decodeTextFile } from "../text-file.js";

export interface Config extends Setup {
  appId: number;
  privateKey: string;
  secret: string;
  /** Undefined unless the App serves the page. */
  page: PageConfig | undefined;
}

export interface PageConfig {
  /** The public address, with no slash at the end. It may have a path. */
  baseUrl: string;
  clientId: string;
  clientSecret: string;
  requestsPerMinute: number;
}

/** All but the credentials, so it can be checked before there are any. */
export interface Setup {
  github: Host;
  host: string;
  port: number;
  webhookPath: string | undefined;
  webhookProxy: string | undefined;
  logLevel: string;
  redisUrl: string | undefined;
  dataDir: string;
  cacheBytes: number;
  concurrency: number;
  analysisLimits: AnalysisLimits;
  debounceMs: number;
  writesPerMinute: number;
}

const LOG_LEVELS = ["trace", "debug", "info", "warn", "error", "fatal", "silent"];
/** A generated password often has a `#` in it. */
const HOLDS_SECRET = /^(WEBHOOK_SECRET|GITHUB_CLIENT_SECRET|REDIS_URL|(HTTPS?|ALL)_PROXY)$/i;
const mistake = (message: string): ThreedotError => new ThreedotError("config", message);

/** Fills in what the environment lacks from a `.env` file, however an editor saved it. */
export function loadEnvFile(env: NodeJS.ProcessEnv, file = ".env"): void {
  if (!existsSync(file)) return;
  const text = decodeTextFile(readFileSync(file));
  // Node's own parser loses the key after a line of spaces.
  for (const [name, value] of Object.entries(parse(text))) {
    if (value.includes("\ufffd")) throw mistake(`${name} in ${file} is not UTF-8. Save the file as UTF-8.`);
    if (HOLDS_SECRET.test(name) && env[name] === undefined && text.includes(`${name}=${value}#`))
      throw mistake(
        `${name} in ${file} is cut short by a #, which starts a comment. Put the value in quotes.`,
      );
    if (value !== "") env[name] ??= value;
  }
}

/** Undefined when there are no credentials at all, which means that the App is yet to be registered. */
export function readConfig(env: NodeJS.ProcessEnv): Config | undefined {
  if (!env.APP_ID && !env.PRIVATE_KEY && !env.PRIVATE_KEY_PATH) return undefined;
  if (!env.APP_ID) throw mistake("APP_ID is missing. Copy it from the App's settings page on GitHub.");
  const secret = env.WEBHOOK_SECRET ?? "";
  if (secret.trim() === "" || secret === "development") {
    throw mistake(
      "WEBHOOK_SECRET is missing or Probot's default, so anyone could forge webhooks. Set it, here and in the App's settings, to a long random value (openssl rand -hex 32).",
    );
  }
  const credentials = { appId: positive(env, "APP_ID", 0), privateKey: readPrivateKey(env), secret };
  return { ...credentials, ...readSetup(env), page: readPageConfig(env) };
}

const PAGE_NEEDS = {
  THREEDOT_PUBLIC_URL: "the address at which people reach this server",
  GITHUB_CLIENT_ID: "the client ID on the App's settings page",
  GITHUB_CLIENT_SECRET: "a client secret, which you generate on the App's settings page",
};

export function readPageConfig(env: NodeJS.ProcessEnv): PageConfig | undefined {
  const state = env.THREEDOT_PAGE?.trim() || "off";
  if (state === "off") return undefined;
  if (state !== "on") throw mistake(`THREEDOT_PAGE is '${state}'. Set it to on or off.`);
  const missing = Object.entries(PAGE_NEEDS).filter(([name]) => !env[name]?.trim());
  if (missing.length > 0) {
    const remedies = missing.map(([name, meaning]) => `${name} is missing: set it to ${meaning}.`);
    throw mistake(`THREEDOT_PAGE is on, but ${remedies.join(" ")} Or set THREEDOT_PAGE=off.`);
  }
  return {
    baseUrl: readPublicUrl(env)!,
    clientId: env.GITHUB_CLIENT_ID!.trim(),
    clientSecret: env.GITHUB_CLIENT_SECRET!.trim(),
    requestsPerMinute: positive(env, "THREEDOT_PAGE_REQUESTS_PER_MINUTE", 240),
  };
}

/** With no slash at the end, and without the webhook's path if that was included. */
export function readPublicUrl(env: NodeJS.ProcessEnv): string | undefined {
  const example = "https://threedot.example.com";
  const text = webAddress("THREEDOT_PUBLIC_URL", env.THREEDOT_PUBLIC_URL, example);
  if (!text) return undefined;
  const { origin, pathname, href } = new URL(text);
  if (href !== origin + pathname)
    throw mistake(
      `THREEDOT_PUBLIC_URL may not have a password, a query or a fragment. Write it like ${example}.`,
    );
  const path = pathname.replace(/\/+$/, "");
  const ending = env.WEBHOOK_PATH || "/api/github/webhooks";
  return origin + (path.endsWith(ending) ? path.slice(0, -ending.length) : path);
}

export function readSetup(env: NodeJS.ProcessEnv): Setup {
  const decimal = /^\d*\.?\d+$/;
  const logLevel = env.LOG_LEVEL || "info";
  if (!LOG_LEVELS.includes(logLevel))
    throw mistake(`LOG_LEVEL is '${logLevel}'. Set it to one of ${LOG_LEVELS.join(", ")}.`);
  if (env.REDIS_URL && !/^rediss?:\/\//.test(env.REDIS_URL))
    throw mistake("REDIS_URL must start with redis:// or rediss://.");
  return {
    github: readHost(env),
    host: env.HOST || "localhost",
    port: positive(env, "PORT", 3000, undefined, 65_535),
    webhookPath: env.WEBHOOK_PATH || undefined,
    webhookProxy: webAddress("WEBHOOK_PROXY_URL", env.WEBHOOK_PROXY_URL, "https://smee.io/CHANNEL"),
    logLevel,
    redisUrl: env.REDIS_URL || undefined,
    dataDir: resolve(env.THREEDOT_DATA_DIR || ".threedot"),
    cacheBytes: positive(env, "THREEDOT_CACHE_GB", 20, decimal) * 2 ** 30,
    concurrency: positive(env, "THREEDOT_CONCURRENCY", 4),
    analysisLimits: {
      seconds: positive(env, "THREEDOT_ANALYSIS_SECONDS", DEFAULT_LIMITS.seconds, decimal),
      megabytes: positive(env, "THREEDOT_ANALYSIS_MB", DEFAULT_LIMITS.megabytes),
    },
    debounceMs: Math.round(positive(env, "THREEDOT_DEBOUNCE_SECONDS", 10, decimal) * 1000),
    writesPerMinute: positive(env, "THREEDOT_WRITES_PER_MINUTE", 80),
  };
}

/** The error does not repeat the value, as an address can hold a password or a channel's secret name. */
export function webAddress(name: string, value: string | undefined, example: string): string | undefined {
  const text = value?.trim();
  if (!text || (/^https?:\/\//i.test(text) && URL.canParse(text))) return text || undefined;
  throw mistake(`${name} is not a web address. Write it like ${example}.`);
}

function positive(
  env: NodeJS.ProcessEnv,
  name: string,
  fallback: number,
  form = /^\d+$/,
  most = Number.MAX_SAFE_INTEGER,
): number {
  const text = env[name]?.trim();
  if (text && !(form.test(text) && Number(text) > 0 && Number(text) <= most)) {
    throw mistake(
      `${name} is '${text}'. Set it to a ${form.test("1.5") ? "" : "whole "}number above 0${most < 1e6 ? ` and up to ${most}` : ""}.`,
    );
  }
  return text ? Number(text) : fallback;
}

function readHost({ GHE_HOST, GHE_PROTOCOL }: NodeJS.ProcessEnv): Host {
  if (!GHE_HOST) return hostAt(GITHUB_COM);
  const url = `${GHE_PROTOCOL || "https"}://${GHE_HOST}`;
  if (/^https?:\/\/[^/]+\/?$/.test(url) && URL.canParse(url)) return hostAt(url);
  throw mistake("GHE_HOST must be a host name such as github.example.com, and GHE_PROTOCOL https or http.");
}

function readPrivateKey(env: NodeJS.ProcessEnv): string {
  const remedy = "Generate a key on the App's settings page, and set PRIVATE_KEY_PATH to that file.";
  try {
    const key = getPrivateKey({
      env: { PRIVATE_KEY: env.PRIVATE_KEY, PRIVATE_KEY_PATH: env.PRIVATE_KEY_PATH },
    });
    if (!key) throw new Error("neither PRIVATE_KEY nor PRIVATE_KEY_PATH is set");
    createPrivateKey(key);
    return key;
  } catch (error) {
    throw mistake(
      `The App's private key cannot be read: ${messageOf(error).replace(/^\[.*?\] |\.$/g, "")}. ${remedy}`,
    );
  }
}
