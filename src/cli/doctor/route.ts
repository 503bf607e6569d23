import { once } from "node:events";
import { connect } from "node:net";
import { codeOf, messageOf, ThreedotError } from "../../errors.js";
import { Client } from "../../github/client.js";
import type { Host } from "../../github/host.js";
import { proxyFor } from "../../github/network.js";
import { answersAsGitHub } from "../../github/probes.js";
import {
  blockedBy,
  type Check,
  type Examiner,
  fail,
  failed,
  failureOf,
  type Finding,
  pass,
  sentence,
  Silence,
} from "./check.js";

/** The way to GitHub, tried with no credentials. `setting` names the variable that chooses the host. */
export async function examineRoute(examiner: Examiner, host: Host, setting: string): Promise<Check[]> {
  const { apiUrl } = host;
  const wrongHost = `Check ${setting}, the network, and HTTPS_PROXY if GitHub is behind a proxy.`;
  const [proxy, answer] = await Promise.all([
    examiner.check(
      "proxy",
      (signal) => checkProxy(host, signal),
      (error) =>
        error instanceof Silence ? fail(error.message, PROXY_REMEDY) : failureOf(error, PROXY_REMEDY),
    ),
    examiner.check(
      "host",
      async (signal) =>
        (await answersAsGitHub(new Client({ host, token: "", signal })))
          ? pass(`${apiUrl} answers.`)
          : fail(`${apiUrl} answers, but not as GitHub's API does.`, wrongHost),
      (error) =>
        error instanceof ThreedotError
          ? failureOf(error)
          : fail(`${apiUrl} cannot be reached. ${sentence(error)}`, wrongHost),
    ),
  ]);
  return [
    ...proxy,
    ...(failed(proxy) && failed(answer) ? [{ name: "host", ...blockedBy("proxy") }] : answer),
  ];
}

const PROXY_REMEDY = "Correct HTTPS_PROXY, HTTP_PROXY or git's http.proxy, or put GitHub's host in NO_PROXY.";

async function checkProxy({ apiUrl }: Host, signal: AbortSignal): Promise<Finding> {
  const proxy = await proxyFor(apiUrl);
  if (!proxy) return pass(`None is used for ${new URL(apiUrl).host}.`);
  const { hostname, port, protocol } = new URL(proxy);
  const socket = connect({
    host: hostname.replace(/^\[|\]$/g, ""),
    port: Number(port || (protocol === "https:" ? 443 : 80)),
    signal,
  });
  try {
    await once(socket, "connect");
    return pass(`Requests go through ${proxy}, which takes connections.`);
  } catch (error) {
    const cause = (codeOf(error) as string | undefined) ?? messageOf(error);
    return fail(`The proxy ${proxy} cannot be reached: ${cause}.`, PROXY_REMEDY);
  } finally {
    socket.destroy();
  }
}
