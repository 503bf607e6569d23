import { isIP } from "node:net";
import { type NamedRemote, sshCommand } from "../../git/remotes.js";
import type { Repository } from "../../git/repository.js";
import { fullName, mayBeAliasOf, parseRemoteUrl, sshTargetOf } from "../../github/addresses.js";
import type { Host } from "../../github/host.js";
import type { Io } from "../io.js";

/** Adds to each remote the addresses that its ssh aliases stand for. */
export async function resolveAliases(
  { env }: Io,
  { git, workTree }: Repository,
  remotes: NamedRemote[],
  host: Host,
): Promise<void> {
  if (!remotes.some(({ urls, pushUrls }) => [...urls, ...pushUrls].some(sshTargetOf))) return;
  const { sshHostName } = await import("./ssh-hosts.js");
  const command = env.GIT_SSH_COMMAND ?? (await sshCommand(git));
  const setup = { env, command, cwd: workTree ?? git.setup.cwd };

  function addressesOf(url: string): string[] {
    const [target, written] = [sshTargetOf(url), parseRemoteUrl(url)];
    const name = target && sshHostName(target, setup);
    if (!name || !written) return [url];
    const real = `ssh://${isIP(name) === 6 ? `[${name}]` : name}/${fullName(written)}`;
    // A tunnel, a bare address or a server's ssh door says less about the site than the name as written.
    if (isIP(name) || !name.includes(".") || name.endsWith(`.${target.host}`)) return [url, real];
    // The name as written would be taken for the configured host, which it is now known not to be.
    const misleads =
      mayBeAliasOf(host, written) && domainOf(name) !== domainOf(new URL(host.serverUrl).hostname);
    return misleads ? [real] : [real, url];
  }
  for (const remote of remotes) {
    remote.urls = [...new Set(remote.urls)].flatMap(addressesOf);
    remote.pushUrls = [...new Set(remote.pushUrls)].flatMap(addressesOf);
  }
}

function domainOf(hostname: string): string {
  return hostname.split(".").slice(-2).join(".");
}
