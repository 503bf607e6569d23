import type { IncomingMessage, ServerResponse } from "node:http";
import type { Metrics } from "./metrics.js";
import { type Queue, Unwritable } from "./queue/queue.js";

type Route = (request: IncomingMessage, response: ServerResponse) => Promise<boolean>;

export function operatorRoutes(queue: Pick<Queue<unknown>, "pending">, { registry }: Metrics): Route {
  return async (request, response) => {
    const path =
      request.method === "GET" || request.method === "HEAD" ? request.url?.split("?")[0] : undefined;
    if (path === "/metrics") {
      const text = await registry.metrics();
      response.writeHead(200, { "content-type": registry.contentType }).end(text);
    } else if (path === "/healthz") {
      const body = await queue.pending().then(
        (pending) => ({ pending }),
        (error: unknown) => ({
          error: error instanceof Unwritable ? error.message : "The queue cannot be reached.",
        }),
      );
      response
        .writeHead("error" in body ? 503 : 200, { "content-type": "application/json" })
        .end(JSON.stringify(body));
    }
    return response.headersSent;
  };
}
