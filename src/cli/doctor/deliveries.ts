import { type Attempt, recentAttempts } from "../../github/app-setup.js";
import { groupBy } from "../../group-by.js";
import type { SignedIn } from "./signed-in.js";
import { fail, type Finding, pass, skip, warn } from "./check.js";

/** GitHub redelivers nothing older. */
const RECENT_MS = 3 * 24 * 60 * 60_000;

const succeeded = ({ status }: Attempt): boolean => status >= 200 && status < 300;
const timeOf = ({ deliveredAt }: Attempt): string =>
  `${new Date(deliveredAt).toISOString().slice(0, 16).replace("T", " ")} UTC`;

export async function checkDeliveries({ client, app, env }: SignedIn): Promise<Finding | Finding[]> {
  const attempts = (await recentAttempts(client)).filter(
    ({ deliveredAt }) => deliveredAt > Date.now() - RECENT_MS,
  );
  const [newest] = attempts;
  if (!newest) {
    return skip(
      "GitHub has sent no webhook in the last three days.",
      `Open a pull request, and run this again. If none is sent, tick the webhook's "Active" at ${app.settingsUrl}.`,
    );
  }
  const delivered = new Set(attempts.filter(succeeded).map(({ guid }) => guid));
  const events = [...groupBy(attempts, ({ guid }) => guid).values()].map((tries) => tries[0]!);
  const lost = events.filter(({ guid }) => !delivered.has(guid));
  if (lost.length === 0) {
    const where = env.variables.WEBHOOK_PROXY_URL
      ? " at the webhook proxy. Only the server's log shows what became of them"
      : "";
    const which = events.length === 1 ? "The one recent event" : `All ${events.length} recent events`;
    return pass(`${which} arrived, the last on ${timeOf(newest)}${where && `,${where}`}.`);
  }

  return [...groupBy(lost, (attempt) => causeOf(attempt).cause).values()].map((group) => {
    const last = group[0]!;
    const { cause, remedy } = causeOf(last);
    const how = last.status > 0 ? `with ${last.status}` : `with "${last.outcome}"`;
    const which =
      events.length === 1
        ? "The one recent event failed"
        : `${group.length} of ${events.length} recent events failed, the last`;
    const message = `${which} ${how} on ${timeOf(last)}. ${cause}`;
    if (attempts.slice(0, attempts.indexOf(last)).some(succeeded)) {
      return warn(
        `${message} Later deliveries arrived.`,
        `The server asks again for those that it needs. If more fail: ${lowered(remedy)}`,
      );
    }
    const retry = `${remedy} Then redeliver one at ${app.settingsUrl}/advanced.`;
    // GitHub pings a new App before its server can know the secret.
    return group.every(({ event }) => event === "ping")
      ? warn(`${message} It was only GitHub's ping, which often fails during registration.`, retry)
      : fail(message, retry);
  });
}

const lowered = (text: string): string => text.replace(/^./, (first) => first.toLowerCase());

function causeOf({ status, outcome }: Attempt): { cause: string; remedy: string } {
  const because = (cause: string, remedy: string): ReturnType<typeof causeOf> => ({ cause, remedy });
  if (/certificate|tls|ssl/i.test(outcome))
    return because("GitHub does not trust the certificate.", "Serve the full chain from a public authority.");
  if (/timed? ?out/i.test(outcome) || status === 504 || status === 408)
    return because("No answer came in GitHub's 10 s.", "Check the firewall, and the server's load.");
  if (status === 0 || status === 502 || status === 503) {
    return because(
      "The server was down or out of reach.",
      "Start threedot serve, and check that the webhook's address leads to its HOST and PORT.",
    );
  }
  if (status < 400)
    return because("GitHub follows no redirect.", "Set the webhook's address to where the redirect leads.");
  switch (status) {
    case 400:
      return because(
        "Most likely the secrets differ.",
        "Put the same value in WEBHOOK_SECRET and in the App's webhook secret, and restart the server.",
      );
    case 401:
    case 403:
    case 407:
      return because(
        "Something in front of the server turns GitHub away.",
        "Let the webhook's path through with no login. Its signature guards it.",
      );
    case 404:
    case 405:
      return because(
        "Nothing takes webhooks at that path.",
        "Make the webhook's address end in WEBHOOK_PATH, and check that the tunnel or proxy is up.",
      );
    case 413:
      return because("A proxy refuses large events.", "Let it pass bodies of up to 25 MB.");
    case 415:
      return because("The events are not sent as JSON.", "Set the webhook's content type to JSON.");
    case 500:
      return because(
        "Most likely the job could not be queued.",
        "See the queue's line, and the server's log.",
      );
    default:
      return because("threedot does not give that answer.", "See the log of the proxy in front of it.");
  }
}
