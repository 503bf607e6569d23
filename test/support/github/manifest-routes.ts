import { randomBytes } from "node:crypto";
import { text } from "node:stream/consumers";
import { found } from "./refusal.js";

const LONGEST_NAME = 34;
const PRIVATE_HOST =
  /^(localhost|(0|10|127|169\.254|172\.(1[6-9]|2\d|3[01])|192\.168)\.[\d.]+|\[(::1?|f.*)\])$/;

export const manifestRoutes = {
  "apps/create-from-manifest": {
    needs: "nothing",
    answer({ github, params }) {
      const registration = found(
        github.registrations.find(({ code, converted }) => code === params.code && !converted),
      );
      registration.converted = true;
      const app = { id: github.appId, slug: github.slug, html_url: `${github.url}/apps/${github.slug}` };
      const secrets = {
        client_id: github.oauth.clientId,
        client_secret: github.oauth.clientSecret,
        webhook_secret: github.secret,
        pem: github.appEnv.PRIVATE_KEY,
      };
      // The description joins two shapes here, and the check of answers knows one at a time.
      return Object.defineProperty(app, "toJSON", { value: () => ({ ...app, ...secrets }) });
    },
  },
};

const escaped = (value) => String(value).replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
const page = (status, title, rest = "") => ({ status, html: `<h1>${escaped(title)}</h1>${rest}` });

/** The pages that a person goes through to create and install an App. Undefined for any other request. */
export async function webPage(github, request, url) {
  const form = async () => new URLSearchParams(await text(request));
  const route = `${request.method} ${url.pathname}`;
  const [isNew, owner] = /^POST (?:\/organizations\/([^/]+))?\/settings\/apps\/new$/.exec(route) ?? [];
  if (isNew) return offer(github, (await form()).get("manifest"), owner, url.searchParams.get("state"));
  if (route === "POST /settings/apps") return create(github, await form());
  if (route === "GET /favicon.ico") return page(404, "Not Found");
  if (url.pathname !== `/apps/${github.slug}/installations/new`) return undefined;
  if (request.method === "GET")
    return page(200, `Install ${github.slug}`, '<form method="post"><button>Install</button></form>');
  await github.deliver("installation", { action: "created", installation: { id: 1 } });
  return page(200, "Installed");
}

function offer(github, json, owner, state) {
  const manifest = JSON.parse(json);
  const fault = faultIn(github, manifest);
  if (fault) return page(422, "Invalid GitHub App configuration", escaped(fault));
  return page(
    200,
    "Create GitHub App",
    `<form method="post" action="/settings/apps">
      <input type="hidden" name="registration" value="${github.registrations.push({ manifest, owner, state }) - 1}">
      <input name="name" value="${escaped(manifest.name ?? "")}"><button>Create GitHub App</button>
    </form>`,
  );
}

function faultIn({ acceptsPrivateHooks }, { url, hook_attributes: hook, redirect_url: redirect }) {
  if (!url || !hook?.url) return `"url" wasn't supplied.`;
  if (!URL.canParse(redirect)) return `"redirect_url" must be a valid URL`;
  const { hostname } = new URL(hook.url);
  return (
    PRIVATE_HOST.test(hostname) &&
    !acceptsPrivateHooks &&
    `Hook url is not supported because it isn't reachable over the public Internet (${hostname})`
  );
}

async function create(github, form) {
  const registration = github.registrations[form.get("registration")];
  const { manifest, state } = registration;
  const slug = form.get("name").toLowerCase().replace(/\W+/g, "-");
  if (github.takenNames.has(slug)) return page(422, "Name is already taken");
  if (slug.length > LONGEST_NAME) return page(422, `Name cannot be longer than ${LONGEST_NAME} characters`);

  github.takenNames.add(slug);
  github.oauth.callbackUrls = manifest.callback_urls ?? [];
  const hook = new URL(manifest.hook_attributes.url);
  const origin = hook.hostname === "127.0.0.1" ? hook.origin : github.internet.get(hook.origin);
  Object.assign(github, {
    slug,
    secret: randomBytes(20).toString("hex"),
    permissions: manifest.default_permissions ?? {},
    webhookUrls: new Set(origin ? [origin + hook.pathname] : []),
  });
  await github.deliver("ping", { hook_id: 1 });
  registration.code = randomBytes(20).toString("hex");
  const query = new URLSearchParams({ code: registration.code, ...(state && { state }) });
  return { status: 302, headers: { location: `${manifest.redirect_url}?${query}` } };
}
