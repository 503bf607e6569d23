import { listInstallations, type Permissions } from "../../github/app-setup.js";
import type { SignedIn } from "./signed-in.js";
import { count, fail, type Finding, firstFew, pass, warn } from "./check.js";

/** With the names that GitHub's settings page shows. */
const PERMISSIONS = [
  { key: "checks", level: "write", label: "Checks", without: "there is no check run" },
  { key: "contents", level: "read", label: "Contents", without: "it cannot fetch a repository" },
  { key: "issues", level: "read", label: "Issues", without: "it hears no /threedot command" },
  { key: "metadata", level: "read", label: "Metadata", without: "it cannot tell who may give commands" },
  { key: "pull_requests", level: "write", label: "Pull requests", without: "it cannot post a review" },
];

const EVENTS = [
  // GitHub documents that it sends these two to any App that may write checks.
  { key: "check_run", label: "Check run", found: warn, without: "a re-run of its check may go unheard" },
  { key: "check_suite", label: "Check suite", found: warn, without: "a re-run of all checks may go unheard" },
  { key: "issue_comment", label: "Issue comment", found: fail, without: "it hears no /threedot command" },
  { key: "pull_request", label: "Pull request", found: fail, without: "it reviews nothing" },
  { key: "push", label: "Push", found: fail, without: "it does not notice when a base branch moves" },
  { key: "repository", label: "Repository", found: warn, without: "a deleted repository stays in its cache" },
];

const LEVELS = ["read", "write", "admin"];
const MOST_INSTALLATIONS = 500;

type Permission = (typeof PERMISSIONS)[number];
const nameOf = ({ label, level }: Permission): string => `${label}: ${level}`;
const grants = (held: Permissions, { key, level }: Permission): boolean =>
  LEVELS.indexOf(held[key] ?? "") >= LEVELS.indexOf(level);

export function checkPermissions({ app }: SignedIn): Finding[] {
  const lacking = PERMISSIONS.filter((permission) => !grants(app.permissions, permission));
  if (lacking.length === 0) return [pass(`The App asks for all ${PERMISSIONS.length} that it needs.`)];
  return lacking.map((permission) =>
    fail(
      `The App lacks "${nameOf(permission)}", so ${permission.without}.`,
      `Add it at ${app.settingsUrl}/permissions, then accept it on each installation.`,
    ),
  );
}

export function checkEvents({ app }: SignedIn): Finding[] {
  const lacking = EVENTS.filter(({ key }) => !app.events.includes(key));
  if (lacking.length === 0) return [pass(`The App subscribes to all ${EVENTS.length} that it needs.`)];
  return lacking.map(({ key, label, found, without }) =>
    found(
      `The App does not subscribe to ${key}, so ${without}.`,
      `Tick "${label}" at ${app.settingsUrl}/permissions.`,
    ),
  );
}

export async function checkInstallations({ client, app }: SignedIn): Promise<Finding | Finding[]> {
  const installations = await listInstallations(client, MOST_INSTALLATIONS);
  if (installations.length === 0)
    return fail("The App is not installed anywhere.", `Install it at ${app.installUrl}.`);

  // An installation cannot accept what the App does not ask for.
  const asked = PERMISSIONS.filter((permission) => grants(app.permissions, permission));
  const suspensions = installations
    .filter(({ suspended }) => suspended)
    .map(({ account, settingsUrl }) =>
      fail(
        `The installation on ${account} is suspended, so it gets no reviews.`,
        `Whoever suspended it can undo that: an owner of ${account} at ${settingsUrl}, or the App's owner through the API.`,
      ),
    );
  const unaccepted = installations.flatMap(({ account, permissions, settingsUrl }) => {
    const names = asked.filter((one) => !grants(permissions, one)).map((one) => `"${nameOf(one)}"`);
    if (names.length === 0) return [];
    return fail(
      `The installation on ${account} has not accepted ${names.join(", ")}.`,
      `Have an owner of ${account} accept the App's request at ${settingsUrl}.`,
    );
  });
  if (suspensions.length + unaccepted.length > 0) return [...firstFew(suspensions), ...firstFew(unaccepted)];

  const accounts =
    installations.length <= 3
      ? installations.map(({ account }) => account).join(", ")
      : count(installations.length, "account");
  const rest = installations.length >= MOST_INSTALLATIONS ? " Any beyond those were not read." : "";
  return pass(`Active on ${accounts}, with the App's permissions accepted.${rest}`);
}
