import { usageError } from "../errors.js";

export const GITHUB_COM = "https://github.com";

/** Where one GitHub is: github.com or an Enterprise server. */
export interface Host {
  serverUrl: string;
  apiUrl: string;
  graphqlUrl: string;
}

export function hostAt(serverUrl: string): Host {
  const { origin, hostname, protocol, host } = new URL(serverUrl);
  if (hostname === "github.com" || hostname.endsWith(".ghe.com")) {
    return {
      serverUrl: origin,
      apiUrl: `${protocol}//api.${host}`,
      graphqlUrl: `${protocol}//api.${host}/graphql`,
    };
  }
  return { serverUrl: origin, apiUrl: `${origin}/api/v3`, graphqlUrl: `${origin}/api/graphql` };
}

/** From the variables that Actions sets. Any one of the server and API addresses implies the others. */
export function hostFromEnvironment(env: NodeJS.ProcessEnv): Host | undefined {
  const [server, api, graphql] = ["GITHUB_SERVER_URL", "GITHUB_API_URL", "GITHUB_GRAPHQL_URL"].map((name) => {
    const value = env[name]?.replace(/\/+$/, "");
    if (!value || (/^https?:\/\//.test(value) && URL.canParse(value))) return value || undefined;
    throw usageError(`${name} is not a web address. Write it like https://github.example.com.`);
  });
  const address = server ?? api?.replace("://api.", "://");
  if (!address) return undefined;
  const implied = hostAt(address);
  return {
    serverUrl: implied.serverUrl,
    apiUrl: api ?? implied.apiUrl,
    graphqlUrl: graphql ?? (api ? `${api.replace(/\/v3$/, "")}/graphql` : implied.graphqlUrl),
  };
}
