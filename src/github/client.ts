import { Octokit } from "@octokit/rest";
import { type Answer, translate } from "./errors.js";
import type { Host } from "./host.js";
import { networkFetch } from "./network.js";

export interface ClientOptions {
  host: Host;
  token: string;
  signal?: AbortSignal | undefined;
  /** Runs before each request, and may throw to hold it back. */
  before?: (method: string, route: string) => Promise<void>;
  after?: (method: string, status: number | undefined) => void;
}

/** GitHub ends a request after 10 s, so one that takes much longer has been lost. */
const REQUEST_DEADLINE_MS = 30_000;
const ignore = (): void => undefined;

/**
 * One token's way to the API. It never retries and never sleeps: a create that failed may have been
 * stored, so only the caller, by listing again, can know whether to repeat it.
 */
export class Client {
  readonly octokit: Octokit;
  readonly host: Host;
  /** How many REST requests have changed something. */
  writes = 0;

  constructor({ host, token, signal, before, after }: ClientOptions) {
    this.host = host;
    this.octokit = new Octokit({
      auth: token,
      baseUrl: host.apiUrl,
      userAgent: "threedot",
      request: { fetch: networkFetch },
      log: { debug: ignore, info: ignore, warn: ignore, error: ignore },
    });
    this.octokit.hook.wrap("request", async (request, options) => {
      const route = `${options.method} ${options.url.replace(/^https?:\/\/[^/]+|\?.*/g, "")}`;
      await before?.(options.method, options.url);
      const controller = new AbortController();
      const abort = (): void => controller.abort();
      const deadline = setTimeout(abort, REQUEST_DEADLINE_MS);
      signal?.throwIfAborted();
      signal?.addEventListener("abort", abort);
      // Inner hooks are bound to this very object, so a copy would not reach them.
      options.request = { ...options.request, signal: controller.signal };
      try {
        const response = await request(options);
        // Octokit turns a body that was cut off into an empty one, which would pass for an empty list.
        if (response.status !== 204 && typeof response.data !== "object")
          throw new Error("the answer was cut off");
        after?.(options.method, response.status);
        if (options.method !== "GET" && options.url !== host.graphqlUrl) this.writes++;
        return response;
      } catch (error) {
        signal?.throwIfAborted();
        const { response } = error as { response?: Answer };
        after?.(options.method, response?.status);
        throw translate(route, response, error);
      } finally {
        clearTimeout(deadline);
        signal?.removeEventListener("abort", abort);
      }
    });
  }

  async graphql<Result>(query: string, variables: Record<string, unknown> = {}): Promise<Result> {
    const { headers, data } = (await this.octokit.request({
      method: "POST",
      url: this.host.graphqlUrl,
      query,
      variables,
    })) as Answer;
    if (data?.errors?.length) throw translate("a GraphQL request", { status: 422, headers, data });
    return (data as { data: Result }).data;
  }
}
