import { linesRoute } from "./more-lines.js";
import type { PageParts } from "./parts.js";
import { pageRoute } from "./reading.js";
import type { Route } from "./visit.js";
import { conversationRoutes } from "./writes.js";

/** Every route under a pull request's path. The router checks the session and access before any of them. */
export function pullRoutes(parts: PageParts): Route[] {
  return [
    ...conversationRoutes(),
    { method: "GET", path: "", answer: pageRoute(parts) },
    { method: "GET", path: "/lines", answer: linesRoute(parts) },
  ];
}
