import { compute } from "../../bot/compute.js";
import { withCommits } from "../../bot/workspace.js";
import type { LinesRequest } from "../../render/page/lines.js";
import { Lane } from "./lane.js";
import type { PageParts } from "./parts.js";
import { json, Refusal, type Route } from "./visit.js";
import { asInstallation, baseOidOf, refusalOf, tooBusy } from "./work.js";

/** Apart from the making of pages, which can take minutes. */
const READING = { running: 2, waiting: 32 };

/** `GET /lines?commit=&path=&from=&to=` */
export function linesRoute(parts: PageParts): Route["answer"] {
  const lane = new Lane(READING);
  return async (visit) => {
    const request = requestOf(visit.query);
    const baseOid = await baseOidOf(visit);
    if (lane.isFull) throw tooBusy();
    const read = (base: string): Promise<unknown> =>
      lane.run(() =>
        asInstallation(parts, visit, (bot) =>
          withCommits(bot, visit.pull, base, (workspace) => compute(bot, workspace, "readLines", request)),
        ),
      );
    const lines =
      baseOid &&
      (await read(baseOid).catch((error: unknown) => {
        throw refusalOf(error, "The lines could not be read.");
      }));
    if (lines) return json(lines);
    throw new Refusal(
      404,
      "not-found",
      "This pull request has no such file at that commit. After a push, reload the page.",
    );
  };
}

function requestOf(query: URLSearchParams): LinesRequest {
  const [commit, path] = [query.get("commit"), query.get("path")];
  const [from = 0, to = 0] = ["from", "to"].map((name) =>
    Number(/^\d{1,15}$/.exec(query.get(name) ?? "") ?? 0),
  );
  if (commit && path && from >= 1 && to >= from) return { commit, path, from, to };
  throw new Refusal(
    400,
    "usage",
    "Give commit, path, and the line numbers from and to, with from at least 1 and at most to.",
  );
}
