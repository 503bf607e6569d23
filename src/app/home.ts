import type { IncomingMessage, ServerResponse } from "node:http";
import { notice, send } from "./registration/pages.js";

/** Anyone may ask for it, so it names no App, account, repository, host or version. */
export function homeRoute(
  servesPage: boolean,
): (request: IncomingMessage, response: ServerResponse) => boolean {
  const home = notice(200, "threedot is running", [
    "It reviews the pull requests of the repositories on which its GitHub App is installed.",
    'Next, install the App, under "Install App" in its settings on GitHub. Then open a pull request, and a summary is posted on it.',
    servesPage
      ? "The summary links to a page here, where you can read the change, comment and give your verdict. Its path is the pull request's own: /OWNER/REPO/pull/NUMBER."
      : "The page for reading a pull request in the browser is off. On the server, threedot doctor gives the steps that turn it on.",
    "If no summary comes, run threedot doctor on the server.",
  ]);
  return (request, response) => {
    const isHome = ["GET", "HEAD"].includes(request.method ?? "") && request.url?.split("?")[0] === "/";
    if (isHome) send(response, home);
    return isHome;
  };
}
