export type Environment = Record<string, string>;

export type ConfigEntry = [key: string, value: string];

/** Git knows this name on every system. On Windows it refuses Node's `os.devNull`. */
export const NO_FILE = "/dev/null";

const FOR_ANY_PROGRAM = /^(PATH|HOME|TMPDIR|TEMP|TMP|GIT_EXEC_PATH)$/i;
const FOR_WINDOWS =
  /^(USERPROFILE|HOME(DRIVE|PATH)|SYSTEM(ROOT|DRIVE)|WINDIR|COMSPEC|PATHEXT|(LOCAL)?APPDATA|PROGRAMDATA)$/i;
const FOR_THE_NETWORK = /^((HTTPS?|ALL|NO)_PROXY|SSL_CERT_(FILE|DIR)|GIT_SSL_CA(INFO|PATH)|SSH_AUTH_SOCK)$/i;
const FOR_FINDING_CONFIG =
  /^GIT_(CEILING_DIRECTORIES|CONFIG_(GLOBAL|SYSTEM|NOSYSTEM|PARAMETERS|COUNT|KEY_\d+|VALUE_\d+))$/;
/** A credential helper or an ssh command may read any variable, so only those that steer git's answers stay out. */
const FOR_SIGNING_IN =
  /^(?!GIT_|COLUMNS$)|^GIT_(ASKPASS|SSH(_\w+)?|(SSL|PROXY|HTTP)_\w+|ALLOW_PROTOCOL|NO_LAZY_FETCH)$/i;

function inherit(...allowed: RegExp[]): Environment {
  const kept = Object.entries(process.env).filter(([name]) => allowed.some((names) => names.test(name)));
  return {
    ...(Object.fromEntries(kept) as Environment),
    // Errors are recognised by git's English words.
    LC_ALL: "C",
    GIT_TERMINAL_PROMPT: "0",
    GIT_OPTIONAL_LOCKS: "0",
    // Into a pipe, git would otherwise write after every commit or path.
    GIT_FLUSH: "0",
    // GitHub knows nothing of a clone's replacement objects.
    GIT_NO_REPLACE_OBJECTS: "1",
  };
}

/**
 * For looking up names in a user's repository, where `safe.directory`, remotes and upstreams matter.
 * In a partial clone even that can fetch.
 */
export function userEnvironment(): Environment {
  return inherit(FOR_ANY_PROGRAM, FOR_FINDING_CONFIG, FOR_SIGNING_IN);
}

/** What git needs to reach a remote as the user would. */
export function signInEnvironment(): Environment {
  return inherit(FOR_SIGNING_IN);
}

/** Git's defaults plus `config`, which travels in the environment so that it may hold a token. */
export function isolatedEnvironment(config: ConfigEntry[] = []): Environment {
  const entries = [
    ["core.attributesFile", NO_FILE],
    ["core.hooksPath", NO_FILE],
    // Git for Windows otherwise stops at 260 characters.
    ["core.longPaths", "true"],
    ...config,
  ] as const;
  const environment: Environment = {
    ...inherit(FOR_ANY_PROGRAM, FOR_WINDOWS, FOR_THE_NETWORK),
    GIT_CONFIG_GLOBAL: NO_FILE,
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_ATTR_NOSYSTEM: "1",
    GIT_CONFIG_COUNT: String(entries.length),
  };
  entries.forEach(([key, value], index) => {
    environment[`GIT_CONFIG_KEY_${index}`] = key;
    environment[`GIT_CONFIG_VALUE_${index}`] = value;
  });
  return environment;
}
