import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { connect } from "node:net";
import { join } from "node:path";
import { scratch } from "./scratch.js";

/** Reserved for tests, so no name server knows it. */
export const PRIVATE_HOST = "github.corp.test";
export const PROXY_USER = { name: "builder", password: "p@ss:w/rd%" };

/** A new certificate authority, and a server's certificate that it has signed. */
export function newAuthority() {
  const dir = scratch("authority");
  const make = (name, ...flags) => {
    const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", `${name}.key`];
    const args = ["req", "-x509", ...key, "-out", `${name}.pem`, "-subj", `/CN=${name}`, ...flags];
    execFileSync("openssl", args, { cwd: dir, stdio: "pipe" });
  };
  make("ca");
  make(
    "server",
    ...["-CA", "ca.pem", "-CAkey", "ca.key", "-addext", "basicConstraints=CA:FALSE"],
    ...["-addext", `subjectAltName=DNS:${PRIVATE_HOST},DNS:localhost`],
  );
  const [key, cert] = ["server.key", "server.pem"].map((name) => readFileSync(join(dir, name)));
  return { file: join(dir, "ca.pem"), key, cert };
}

/**
 * A company's network on loopback: a local GitHub behind TLS from a private authority, and a proxy that
 * wants a password. Only the proxy knows `PRIVATE_HOST`, and it leads nowhere else.
 */
export class PrivateNetwork {
  authority = newAuthority();
  /** What the proxy was asked for, and its answer. */
  asked = [];
  sockets = new Set();
  servers = [];
  ports = {};
  front;

  constructor(public github) {}

  static async around(github) {
    const network = new PrivateNetwork(github);
    const { key, cert } = network.authority;
    network.front = createSecureServer({ key, cert }, (...call) => github.server.emit("request", ...call));
    await network.listen("front", network.front);
    await network.listen("proxy", network.asProxy(createServer()));
    await network.listen("secureProxy", network.asProxy(createSecureServer({ key, cert })));
    github.url = `https://${PRIVATE_HOST}`;
    return network;
  }

  /** The proxy's address, with a password. */
  proxy(password = PROXY_USER.password, place = `http://127.0.0.1:${this.ports.proxy}`) {
    return place.replace("://", `://${PROXY_USER.name}:${encodeURIComponent(password)}@`);
  }

  /** Gives the GitHub another certificate, and hangs up so that every client sees it. */
  present({ key, cert }) {
    this.front.setSecureContext({ key, cert });
    for (const socket of this.sockets) socket.destroy();
  }

  async listen(name, server) {
    server.on("connection", (socket) => this.sockets.add(socket.on("error", () => undefined)));
    await once(server.listen(0, "127.0.0.1"), "listening");
    this.servers.push(server);
    this.ports[name] = server.address().port;
  }

  asProxy(server) {
    const expected = `Basic ${Buffer.from(`${PROXY_USER.name}:${PROXY_USER.password}`).toString("base64")}`;
    const judge = ({ url, headers }, known) => {
      const status = headers["proxy-authorization"] !== expected ? 407 : known ? 200 : 502;
      this.asked.push({ url, status });
      return status;
    };
    server.on("connect", (incoming, socket) => {
      const status = judge(incoming, incoming.url === `${PRIVATE_HOST}:443`);
      const challenge = 'Proxy-Authenticate: Basic realm="proxy"\r\nConnection: close\r\nContent-Length: 0';
      socket.on("error", () => undefined);
      if (status !== 200) return void socket.end(`HTTP/1.1 ${status} Refused\r\n${challenge}\r\n\r\n`);
      const onward = connect(this.ports.front, "127.0.0.1").on("error", () => socket.destroy());
      this.sockets.add(onward);
      socket.write("HTTP/1.1 200 Connected\r\n\r\n");
      socket.pipe(onward).pipe(socket);
    });
    return server.on("request", (incoming, response) => {
      const { url, method, headers } = incoming;
      const status = judge(incoming, url.startsWith(`http://${PRIVATE_HOST}/`));
      if (status !== 200)
        return void response.writeHead(status, { "proxy-authenticate": 'Basic realm="proxy"' }).end();
      const { port } = this.github.server.address();
      const path = url.slice(`http://${PRIVATE_HOST}`.length);
      const relay = (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers));
      incoming.pipe(request({ host: "127.0.0.1", port, path, method, headers, agent: false }, relay));
    });
  }

  async stop() {
    for (const socket of this.sockets) socket.destroy();
    await Promise.all(this.servers.map((server) => once(server.close(), "close")));
  }
}
