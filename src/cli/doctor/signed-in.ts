import type { Registration } from "../../github/app-setup.js";
import type { Client } from "../../github/client.js";
import type { AppEnvironment } from "./environment.js";

/** The App, once GitHub has taken its key. */
export interface SignedIn {
  client: Client;
  app: Registration;
  env: AppEnvironment;
}
