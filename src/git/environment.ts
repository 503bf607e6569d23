import { devNull } from "node:os";

export type Environment = Record<string, string>;

const FOR_ANY_PROGRAM = /^(PATH|HOME|USERPROFILE|SYSTEMROOT|TMPDIR|TEMP|TMP|GIT_EXEC_PATH)$/i;
const FOR_THE_NETWORK = /^((HTTPS?|ALL|NO)_PROXY|SSL_CERT_(FILE|DIR)|GIT_SSL_CA(INFO|PATH)|SSH_AUTH_SOCK)$/i;
const FOR_FINDING_CONFIG =
  /^(XDG_CONFIG_HOME|SUDO_UID|GIT_CEILING_DIRECTORIES|GIT_CONFIG_(GLOBAL|SYSTEM|NOSYSTEM|COUNT|KEY_\d+|VALUE_\d+))$/;

function inherit(...allowed: RegExp[]): Environment {
  const kept = Object.entries(process.env).filter(([name]) => allowed.some((names) => names.test(name)));
  return {
    ...(Object.fromEntries(kept) as Environment),
    // Errors are recognised by git's English words.
    LC_ALL: "C",
    GIT_TERMINAL_PROMPT: "0",
    GIT_OPTIONAL_LOCKS: "0",
    // GitHub knows nothing of a clone's replacement objects.
    GIT_NO_REPLACE_OBJECTS: "1",
  };
}

/** For looking up names in a user's repository, where `safe.directory`, remotes and upstreams matter. */
export function userEnvironment(): Environment {
  return inherit(FOR_ANY_PROGRAM, FOR_FINDING_CONFIG);
}

/** Git's defaults plus `config`, which travels in the environment so that it may hold a token. */
export function isolatedEnvironment(config: [key: string, value: string][] = []): Environment {
  const entries = [["core.attributesFile", devNull], ["core.hooksPath", devNull], ...config] as const;
  const environment: Environment = {
    ...inherit(FOR_ANY_PROGRAM, FOR_THE_NETWORK),
    GIT_CONFIG_GLOBAL: devNull,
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
