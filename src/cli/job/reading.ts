import { analyzeRange } from "../../analysis/analyze.js";
import { addContext, type ContextWish } from "../../analysis/context.js";
import { analyzeSince } from "../../analysis/interdiff/since.js";
import { addOrigins } from "../../analysis/notes/origin.js";
import { servicesOf } from "../../bot/compute.js";
import { readDiscussion, threadsAsOnGitHub } from "../../bot/conversation/read.js";
import { type Scene, withScene } from "../../bot/scene.js";
import { surroundingsOf } from "../../bot/surroundings.js";
import { withWorkspace } from "../../bot/workspace.js";
import { recentOpenPulls } from "../../github/pulls.js";
import type { Discussion } from "../../render/page/discussion.js";
import type { ShownThread } from "../../render/threads.js";
import { allHunks, type Analysis, type LocalAnalysis } from "../../report/model.js";
import { started } from "../../started.js";
import type { PullFlags } from "../arguments.js";
import { connect, describeConnection } from "../connect/connect.js";
import { type Io, tell } from "../io.js";
import { botWith, persistently } from "./run.js";
import { earlierHead } from "./since.js";

interface ReadingFlags extends PullFlags {
  origin?: boolean;
  since?: string | true;
  web?: boolean;
  format?: string;
  context?: ContextWish | undefined;
}

export interface PullReading {
  analysis: LocalAnalysis;
  threads: ShownThread[];
  /** Only a page shows it. */
  discussion?: Discussion | undefined;
  /** For JSON: what an editor needs to come back to this pull request. */
  connection: object;
}

/** A pull request's report, made in threedot's own cache, so that it needs no checkout and changes none. */
export function readPull(io: Io, flags: ReadingFlags, paths: string[]): Promise<PullReading> {
  const warn = (message: string): void => tell(io, `warning: ${message}`);
  return persistently(io, warn, async () => {
    const connection = await connect(io, flags);
    const { client, token, pull, clone } = connection;
    const [threads, others] = [
      started(threadsAsOnGitHub(connection)),
      started(recentOpenPulls(client, pull)),
    ];
    const discussion = flags.web || flags.format === "html" ? started(readDiscussion(connection)) : undefined;
    const bot = await botWith(io, { client, token, warn });
    const analyze = async (scene: Scene): Promise<Analysis> => {
      const { sandbox, base, head, rules } = scene;
      const surroundings = started(others.then((pulls) => surroundingsOf(scene, pulls, undefined)));
      const request = { base, rules, surroundings, paths };
      const old =
        flags.since === undefined ? undefined : await earlierHead(scene, flags.since, bot.login, clone);
      const result = old
        ? await analyzeSince(sandbox, { ...request, old, new: head })
        : await analyzeRange(sandbox, { ...request, head, mayBlame: flags.origin });
      if (flags.origin) await addOrigins(sandbox.git, result, allHunks(result.files));
      if (flags.context) await addContext(sandbox, result, flags.context, paths);
      return result;
    };
    const analysis = await withWorkspace(
      bot,
      pull,
      (workspace) =>
        withScene(workspace.mirror.repository, workspace.fetched, servicesOf(bot, workspace), analyze),
      { recent: others },
    );
    const { prefix = "", workTree, outside } = clone ?? {};
    return {
      analysis: {
        ...analysis,
        prefix,
        workTree,
        outside,
        title: `${pull.title} (#${pull.number})`,
        url: pull.url,
      },
      // A removed line has its number from the merge base, which is not the old side of an interdiff.
      threads: (await threads).filter(({ side, line }) => !analysis.since || side === "new" || line === null),
      discussion: await discussion,
      connection: describeConnection(connection),
    };
  });
}
