import { addContext } from "../../analysis/context.js";
import { isEnterpriseServer } from "../../app/registration/reach.js";
import type { Scene } from "../../bot/scene.js";
import { messageOf, usageError } from "../../errors.js";
import { uploadArtifact } from "../../github/artifacts.js";
import type { Host } from "../../github/host.js";
import { short } from "../../phrase.js";
import type { Analysis } from "../../report/model.js";
import type { Io } from "../io.js";

/** Gives the address of the uploaded page, or with a warning, nothing. */
export type PageUploader = (analysis: Analysis, scene: Scene) => Promise<string | undefined>;

/** Undefined unless the workflow asks for the page and the runner can take it. */
export function pageUploader(
  { env, signal }: Io,
  host: Host,
  warn: (message: string) => void,
): PageUploader | undefined {
  const wanted = env.INPUT_PAGE?.trim() || "false";
  if (/^false$/i.test(wanted)) return undefined;
  if (!/^true$/i.test(wanted)) throw usageError(`The input page is '${wanted}'. Set it to true or false.`);
  const giveUp = (reason: string): undefined =>
    void warn(`The page was not uploaded, so the summary has no link to it: ${reason}.`);
  if (isEnterpriseServer(host))
    return giveUp("Enterprise Server cannot show an artifact in a browser. Leave out the input page");
  const { ACTIONS_RESULTS_URL: url, ACTIONS_RUNTIME_TOKEN: token, GITHUB_REPOSITORY, GITHUB_RUN_ID } = env;
  if (!url || !token || !GITHUB_REPOSITORY || !GITHUB_RUN_ID)
    return giveUp("this runner offers no artifact service. Run threedot in a uses: step");

  const upload = async (name: string, analysis: Analysis, { pull, sandbox }: Scene): Promise<string> => {
    const { renderPage } = await import("../../render/page/page.js");
    const heading = { title: `${pull.title} (#${pull.number})`, url: pull.url };
    const place = { prefix: "", workTree: undefined, outside: undefined };
    // Threads would be out of date by the time it is read.
    const shown = { ...analysis, ...heading, ...place };
    await addContext(sandbox, shown, "files");
    const page = await renderPage(shown);
    const artifact = { name, type: "text/html", content: Buffer.from(page) };
    const id = await uploadArtifact({ url, token }, artifact, signal);
    return `${host.serverUrl}/${GITHUB_REPOSITORY}/actions/runs/${GITHUB_RUN_ID}/artifacts/${id}`;
  };

  // A run takes each name once, and a review is made again after a passing fault.
  const uploads = new Map<string, Promise<string | undefined>>();
  return async (analysis, scene) => {
    if (!analysis.from) return undefined;
    const range = `${short(analysis.base.oid)}-${short(analysis.head.oid)}`;
    const name = `threedot-${scene.pull.number}-${range}-${env.GITHUB_RUN_ATTEMPT || 1}.html`;
    const uploading =
      uploads.get(name) ??
      upload(name, analysis, scene).catch((error: unknown) => {
        signal.throwIfAborted();
        return giveUp(messageOf(error).replace(/\.$/, ""));
      });
    uploads.set(name, uploading);
    return uploading;
  };
}
