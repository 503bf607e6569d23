import { readdirSync, readFileSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, parse, resolve } from "node:path";
import picomatch from "picomatch";
import SSHConfig, { type Directive, type Line, type Section } from "ssh-config";

export interface SshTarget {
  host: string;
  user?: string | undefined;
}

export interface SshSetup {
  env: NodeJS.ProcessEnv;
  /** Where git starts ssh. */
  cwd: string;
  /** Git's ssh command, which may name another config file or the host itself. */
  command: string;
}

/** As in OpenSSH. */
const DEEPEST_INCLUDE = 16;
/** Nothing else is shown to the library, which would start nslookup for `CanonicalDomains`. */
const DECIDING = /^[ \t]*(host|match|hostname|include)[ \t=]+[^\s=].*$/gim;

/** The `HostName` that ssh would use. `ssh -G` knows it too, but runs the commands of `Match exec`. */
export function sshHostName(target: SshTarget, { env, cwd, command }: SshSetup): string | undefined {
  const home = env.HOME ?? homedir();
  const expand = (path: string): string => path.replace(/^(~|\$HOME|\$\{HOME\})(?=\/)/, () => home);
  const open = new Set<string>();

  function inFile(file: string, folder: string): string | undefined {
    if (open.has(file) || open.size > DEEPEST_INCLUDE) return undefined;
    open.add(file);
    const found = inLines(readConfig(file), folder);
    open.delete(file);
    return found;
  }
  function inLines(lines: Line[], folder: string): string | undefined {
    return firstOf(lines, (line) => {
      if (!("param" in line)) return undefined;
      if ("config" in line) return applies(line, target) ? inLines(line.config, folder) : undefined;
      if (/^hostname$/i.test(line.param)) return valuesOf(line)[0];
      const files = valuesOf(line).flatMap((pattern) => filesMatching(resolve(folder, expand(pattern))));
      return firstOf(files, (file) => inFile(file, folder));
    });
  }

  const own = join(home, ".ssh");
  const system = process.platform === "win32" ? join(env.ProgramData ?? "", "ssh") : "/etc/ssh";
  const [, chosen] = /\s-F\s*((?:"[^"]*"|'[^']*'|\S)+)/.exec(command) ?? [];
  const name =
    /\s-o\s*["']?hostname[= ]([^\s"']+)/i.exec(command)?.[1] ??
    (chosen
      ? inFile(resolve(cwd, expand(chosen.replace(/["']/g, ""))), own)
      : (inFile(join(own, "config"), own) ?? inFile(join(system, "ssh_config"), system)));
  return name?.replaceAll("%h", target.host).toLowerCase();
}

function applies(section: Section, { host, user }: SshTarget): boolean {
  const probe = new SSHConfig({ ...section, config: SSHConfig.parse("Applies yes") });
  return "Applies" in probe.compute({ Host: host, User: user }, { matchExec: false });
}

/** A file that is missing, unreadable or malformed names no host. */
function readConfig(file: string): Line[] {
  try {
    if (!statSync(file).isFile()) return [];
    return SSHConfig.parse(readFileSync(file, "utf8").match(DECIDING)?.join("\n") ?? "");
  } catch {
    return [];
  }
}

function valuesOf({ value }: Directive): string[] {
  return typeof value === "string" ? [value] : value.map(({ val }) => val);
}

function filesMatching(pattern: string): string[] {
  if (!/[*?[]/.test(pattern)) return [pattern];
  const { base } = parse(pattern);
  return filesMatching(dirname(pattern)).flatMap((folder) => {
    try {
      const names = readdirSync(folder).filter((name) => picomatch.isMatch(name, base));
      return names.sort().map((name) => join(folder, name));
    } catch {
      return [];
    }
  });
}

function firstOf<Item>(items: Item[], find: (item: Item) => string | undefined): string | undefined {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}
