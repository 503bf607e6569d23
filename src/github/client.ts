import { Octokit } from "@octokit/rest";
import { type Answer, translate } from "./errors.js";
import type { Host } from "./host.js";
import { networkFetch } from "./network.js";
import { type Quota, quotaOf } from "./quota.js";
import { TokenLag } from "./token-lag.js";

export interface ClientOptions {
  host: Host;
  token: string;
  /** From whoever made the token, and so knows its age and permissions. */
  lag?: TokenLag;
  signal?: AbortSignal | undefined;
  /** Runs before each request, and may throw to hold it back. */
  before?: (method: string, route: string) => Promise<void>;
  after?: (method: string, status: number | undefined) => void;
  onQuota?: (quota: Quota) => Promise<void>;
}

/** GitHub ends a request after 10 s, so one that takes much longer has been lost. */
const REQUEST_DEADLINE_MS = 30_000;
const ignore = (): void => undefined;

/**
 * One token's way to the API. It repeats only what was refused because the token is new. A create that
 * failed otherwise may have been stored, so only the caller, by listing again, can know whether to repeat it.
 */
export class Client {
  readonly octokit: Octokit;
  readonly host: Host;
  readonly lag: TokenLag;
  /** How many REST requests have changed something. */
  writes = 0;

  constructor({
    host,
    token,
    lag = TokenLag.assumedFor(token),
    signal,
    before,
    after,
    onQuota,
  }: ClientOptions) {
    this.host = host;
    this.lag = lag;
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
      const isGraphql = options.url === host.graphqlUrl;
      const noteQuota = async (answer: Answer | undefined): Promise<void> => {
        const quota = answer && quotaOf(answer, isGraphql);
        // The request has been made, so its answer must reach the caller.
        if (quota) await onQuota?.(quota).catch(ignore);
      };
      let mayBeLag = false;
      const send = async (): Promise<Awaited<ReturnType<typeof request>>> => {
        const controller = new AbortController();
        const abort = (): void => controller.abort();
        signal?.throwIfAborted();
        const deadline = setTimeout(abort, REQUEST_DEADLINE_MS);
        signal?.addEventListener("abort", abort);
        // Inner hooks are bound to this very object, so a copy would not reach them.
        options.request = { ...options.request, signal: controller.signal };
        let response;
        try {
          response = await request(options);
          // Octokit turns a body that was cut off into an empty one, which would pass for an empty list.
          if (response.status !== 204 && typeof response.data !== "object")
            throw new Error("the answer was cut off");
        } catch (error) {
          signal?.throwIfAborted();
          const { response: refusal } = error as { response?: Answer };
          after?.(options.method, refusal?.status);
          await noteQuota(refusal);
          mayBeLag = refusal !== undefined && lag.explains(route, refusal);
          throw translate(route, refusal, error);
        } finally {
          clearTimeout(deadline);
          signal?.removeEventListener("abort", abort);
        }
        after?.(options.method, response.status);
        if (options.method !== "GET" && !isGraphql) this.writes++;
        // GraphQL refuses with a 200.
        const answer = response as Answer;
        await noteQuota(answer);
        if (!isGraphql || !answer.data?.errors?.length) return response;
        mayBeLag = lag.explains(route, answer);
        throw translate("a GraphQL request", { ...answer, status: 422 });
      };
      return lag.outlast(send, () => mayBeLag, signal);
    });
  }

  async graphql<Result>(query: string, variables: Record<string, unknown> = {}): Promise<Result> {
    const { data } = (await this.octokit.request({
      method: "POST",
      url: this.host.graphqlUrl,
      query,
      variables,
    })) as Answer;
    return (data as { data: Result }).data;
  }
}
