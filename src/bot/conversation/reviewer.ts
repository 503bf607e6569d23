import type { Client } from "../../github/client.js";
import type { Pull } from "../../github/pulls.js";

/** A person at a pull request, in a terminal or in the page. The client has that person's own token. */
export interface Reviewer {
  client: Client;
  pull: Pull;
}
