import { generateKeyPairSync } from "node:crypto";
import { type Config, loadEnvFile, readConfig } from "../../app/config.js";
import { messageOf } from "../../errors.js";

export const CREDENTIALS = ["APP_ID", "PRIVATE_KEY", "PRIVATE_KEY_PATH"];
const NETWORK = /^((https?|all|no)_proxy|NODE_EXTRA_CA_CERTS|GIT_(PROXY_)?SSL_CA(INFO|PATH))$/i;

/** The variables that `serve` would start with, read so that one mistake does not hide the others. */
export class AppEnvironment {
  /** A copy: the `.env` of some cloned repository must not reach the git and gh that the doctor runs. */
  readonly variables: NodeJS.ProcessEnv;
  readonly fileError: unknown;

  /** For the required variables that are not being read. They are never sent anywhere. */
  private readonly standIns = {
    APP_ID: "1",
    WEBHOOK_SECRET: "stand-in",
    PRIVATE_KEY: generateKeyPairSync("ed25519")
      .privateKey.export({ type: "pkcs8", format: "pem" })
      .toString(),
  };

  constructor(private readonly processEnv: NodeJS.ProcessEnv) {
    this.variables = { ...processEnv };
    try {
      loadEnvFile(this.variables);
    } catch (error) {
      // A Python virtual environment is often a folder of that name.
      if (!/^EISDIR/.test(messageOf(error))) this.fileError = error;
    }
  }

  get isSetUp(): boolean {
    return this.fileError !== undefined || CREDENTIALS.some((name) => this.variables[name]);
  }

  /** Only the fields that come from the named variables mean anything. It throws their first mistake. */
  read(...names: string[]): Config {
    const chosen = Object.fromEntries(names.map((name) => [name, this.variables[name]]));
    return readConfig({ ...this.standIns, ...chosen })!;
  }

  /** The mistakes in every variable but those that have a check of their own. Those `together` are read as one. */
  mistakes(apart: string[], together: string[]): unknown[] {
    const names = new Set(["WEBHOOK_SECRET", ...Object.keys(this.variables)]);
    const alone = [...names].filter((name) => !apart.includes(name) && !together.includes(name));
    return [...alone.map((name) => [name]), together].flatMap((group) => {
      try {
        this.read(...group);
        return [];
      } catch (error) {
        return [error];
      }
    });
  }

  /** Whether `.env` gives the server another way to GitHub than the terminal's. */
  get hasOwnNetwork(): boolean {
    return Object.keys(this.variables).some((name) => NETWORK.test(name) && !(name in this.processEnv));
  }

  /** From here on, requests take the way that the server's would. */
  adoptNetwork(): void {
    for (const [name, value] of Object.entries(this.variables))
      if (NETWORK.test(name)) this.processEnv[name] = value;
  }
}
