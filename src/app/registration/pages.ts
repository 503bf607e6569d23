import type { ServerResponse } from "node:http";
import type { Manifest } from "./manifest.js";
import type { WebhookAddress } from "./webhook-address.js";

export interface Page {
  status: number;
  title: string;
  body: string;
}

const STYLE = `
  :root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
  main { max-width: 40rem; margin: 3rem auto; padding: 0 1rem; overflow-wrap: anywhere }
  dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.6rem 1.5rem }
  dt { font-weight: 600 }
  dd { margin: 0 }
  small { display: block; opacity: 0.75 }
  form { margin: 1.5rem 0 }
  button { font: inherit; font-weight: 600; padding: 0.6rem 1.2rem; border: 0; border-radius: 6px;
    background: #1f7a38; color: white; cursor: pointer }`;

const EXISTING_APP =
  "To use an App that you already have, put its APP_ID, WEBHOOK_SECRET and PRIVATE_KEY_PATH in .env, and start again.";

function escaped(text: unknown): string {
  const names: Record<string, string> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot", "'": "#39" };
  return String(text).replace(/[&<>"']/g, (char) => `&${names[char]};`);
}

export function send(response: ServerResponse, { status, title, body }: Page): void {
  response.writeHead(status, {
    "content-type": "text/html; charset=utf-8",
    "cache-control": "no-store",
    "content-security-policy": "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'",
  }).end(`<!doctype html>
<html lang="en">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)}</title>
<style>${STYLE}</style>
<main><h1>${escaped(title)}</h1>${body}</main>
</html>`);
}

export function notice(
  status: number,
  title: string,
  paragraphs: string[],
  link?: { text: string; url: string },
): Page {
  const all = paragraphs.map(escaped);
  if (link) all.push(`<a href="${escaped(link.url)}">${escaped(link.text)}</a>`);
  return { status, title, body: all.map((html) => `<p>${html}</p>`).join("") };
}

export function existingAppPage(): Page {
  return notice(200, "Use an existing App", [EXISTING_APP]);
}

export function noAddressPage(advice: string[]): Page {
  return notice(200, "threedot needs an address", [...advice, EXISTING_APP]);
}

export function registrationPage(
  manifest: Manifest,
  webhook: WebhookAddress,
  pageUrl: string | undefined,
  organization: string | undefined,
  action: string,
): Page {
  const row = (term: string, value: string, hint = ""): string =>
    `<dt>${term}</dt><dd>${escaped(value)}<small>${escaped(hint)}</small></dd>`;
  const permissions = Object.entries(manifest.default_permissions ?? {}).map(
    ([name, level]) => `${name.replaceAll("_", " ")}: ${level}`,
  );
  const ownerHint = "For an organisation's repositories, set GH_ORG to its name and start again.";
  const relayHint =
    "Anyone who knows this smee channel can read its webhooks. For a server, set THREEDOT_PUBLIC_URL and start again.";
  const pageHint = pageUrl
    ? "It shows a pull request's code to those who can read the repository on GitHub. To do without it, set THREEDOT_PAGE=off and start again."
    : "Reviewers could read and comment in a page on this server. That needs THREEDOT_PUBLIC_URL, and THREEDOT_PAGE unset or on.";
  const body = `
<p>GitHub creates the App, its credentials are saved to .env, and you choose the repositories to review.</p>
<dl>
${row("Name", manifest.name, "You can change it on the next page. It must be unique on GitHub.")}
${organization ? row("Owner", organization) : row("Owner", "Your own account", ownerHint)}
${row("Webhook", webhook.url, webhook.relayed ? relayHint : "")}
${row("Review page", pageUrl ?? "Off", pageHint)}
${row("Permissions", permissions.join(", "))}
</dl>
<form method="post" action="${escaped(action)}">
<input type="hidden" name="manifest" value="${escaped(JSON.stringify(manifest))}">
<button type="submit">Register GitHub App</button>
</form>
<small>${escaped(EXISTING_APP)}</small>`;
  return { status: 200, title: "Register threedot", body };
}
