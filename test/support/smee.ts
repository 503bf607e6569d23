import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/** A smee server on loopback. Like the real one, it keeps nothing for a client that is away. */
export class LocalSmee {
  listeners = new Map();
  channels = [];
  /** How many of the next requests get a 502. */
  failures = 0;
  server = createServer((request, response) => void this.serve(request, response));
  url;

  static async start() {
    const smee = new LocalSmee();
    await once(smee.server.listen(0, "127.0.0.1"), "listening");
    smee.url = `http://127.0.0.1:${smee.server.address().port}`;
    return smee;
  }

  async stop() {
    this.server.closeAllConnections();
    await once(this.server.close(), "close");
  }

  async serve(request, response) {
    if (this.failures > 0) {
      this.failures--;
      response.writeHead(502).end();
    } else if (request.url === "/new") {
      this.channels.push(`${this.url}/${randomBytes(8).toString("hex")}`);
      response.writeHead(307, { location: this.channels.at(-1) }).end();
    } else if (request.method === "GET") {
      this.listeners.set(response, request.url);
      response.on("close", () => this.listeners.delete(response));
      response.writeHead(200, { "content-type": "text/event-stream" }).write("event: ready\ndata: {}\n\n");
    } else {
      const body = await text(request);
      const message = { ...request.headers, body: body ? JSON.parse(body) : undefined, query: {} };
      for (const [listener, path] of this.listeners)
        if (path === request.url) listener.write(`data: ${JSON.stringify(message)}\n\n`);
      response.end();
    }
  }
}
