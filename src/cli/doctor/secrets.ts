const SECRET_NAMES = /^(WEBHOOK_SECRET|PRIVATE_KEY|(GH|GITHUB)_(ENTERPRISE_)?TOKEN|GITHUB_CLIENT_SECRET)$/;
/** Hiding anything shorter would garble ordinary words, and so give it away. */
const SHORTEST = 8;
const HIDDEN = "[hidden]";

/** An address with only its scheme, host and port. Any of the rest can be a password or a smee channel. */
export function hostOnly(address: string): string {
  // With an unescaped / or # in a password, the parser takes part of it for the host.
  const bare = address.replace(/^([a-z][a-z\d+.-]*:\/\/)?.*@/is, "$1");
  const url = URL.canParse(bare) ? new URL(bare) : undefined;
  return url?.host ? `${url.protocol}//${url.host}` : "an address that cannot be read";
}

/**
 * No check quotes a secret itself, but the errors that they pass on quote a wrong value, which may
 * be a secret in the wrong variable.
 */
export function secretHider(...environments: NodeJS.ProcessEnv[]): (text: string) => string {
  const secrets = environments
    .flatMap((env) => Object.entries(env))
    .flatMap(([name, value = ""]) => {
      if (SECRET_NAMES.test(name)) return value === "development" ? [] : [value.trim()];
      if (name === "PRIVATE_KEY_PATH") return /PRIVATE KEY|^[\w+/=]{200,}$/.test(value) ? [value] : [];
      if (name === "WEBHOOK_PROXY_URL") return [value.replace(/^\w+:\/\/[^/]*\/?/, "")];
      return /_proxy$|_URL$/i.test(name) ? (/:([^/].*)@/s.exec(value)?.[1] ?? []) : [];
    })
    .filter((secret) => secret.length >= SHORTEST)
    .sort((a, b) => b.length - a.length);
  return (text) =>
    secrets
      .reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text)
      .replace(/-----BEGIN.*?(-----END[A-Z ]*-----|$)/gs, HIDDEN)
      .replace(/\b(gh[pousr]|github_pat)_[\w.-]{20,}/g, HIDDEN)
      .replace(/(?<=:\/\/)(?!USER:PASSWORD@)\S*@/g, "");
}
