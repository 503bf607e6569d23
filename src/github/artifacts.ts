// GitHub's own client for this, @actions/artifact, brings 250 packages and 100 MB, which every job would wait for.
// These are the requests that its version 6 makes for a file that is not zipped, with the file sent in one piece.
import { createHash } from "node:crypto";
import { z } from "zod";
import { networkFetch } from "./network.js";

/** What the runner gives to an action, and not to a `run:` step. */
export interface ArtifactService {
  url: string;
  token: string;
}

export interface Artifact {
  /** No other artifact of the run may have it. */
  name: string;
  type: string;
  content: Buffer;
}

const SERVICE = "/twirp/github.actions.results.api.v1.ArtifactService";
/** The first in which an artifact can be a bare file. */
const VERSION = 7;
const DEADLINE_MS = 120_000;

const CREATED = z.object({ ok: z.literal(true), signed_upload_url: z.url({ protocol: /^https?$/ }) });
const FINALIZED = z.object({ ok: z.literal(true), artifact_id: z.coerce.string().regex(/^\d+$/) });
const REFUSAL = z.object({ msg: z.string() });

/** Adds one file to the workflow's run, and gives the artifact's id. No error has the token or the signed address. */
export async function uploadArtifact(
  { url, token }: ArtifactService,
  { name, type, content }: Artifact,
  interrupted: AbortSignal,
): Promise<string> {
  const signal = AbortSignal.any([interrupted, AbortSignal.timeout(DEADLINE_MS)]);
  const identity = { ...jobOf(token), name };
  const call = async <T>(method: string, fields: object, shape: z.ZodType<T>): Promise<T> => {
    const response = await networkFetch(new URL(`${SERVICE}/${method}`, url), {
      method: "POST",
      headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
      body: JSON.stringify({ ...identity, ...fields }),
      signal,
    });
    const body: unknown = await response.json().catch(() => undefined);
    const answer = shape.safeParse(body);
    if (response.ok && answer.success) return answer.data;
    const reason = REFUSAL.safeParse(body).data?.msg ?? "no reason was given";
    throw new Error(`GitHub answered ${method} with ${response.status}: ${reason}`);
  };

  const created = await call("CreateArtifact", { mime_type: type, version: VERSION }, CREATED);
  const stored = await networkFetch(created.signed_upload_url, {
    method: "PUT",
    headers: { "x-ms-blob-type": "BlockBlob", "x-ms-blob-content-type": type },
    body: new Uint8Array(content),
    signal,
  });
  await stored.body?.cancel();
  if (!stored.ok) throw new Error(`GitHub's storage answered with ${stored.status}`);
  const hash = `sha256:${createHash("sha256").update(content).digest("hex")}`;
  return (await call("FinalizeArtifact", { size: String(content.length), hash }, FINALIZED)).artifact_id;
}

/** The service has its own ids for the run and the job, and tells them only in the token's scopes. */
function jobOf(token: string): Record<string, string> {
  const claims = Buffer.from(token.split(".")[1] ?? "", "base64url").toString();
  const [, run, job] = /[" ]Actions\.Results:([\w-]+):([\w-]+)[" ]/.exec(claims) ?? [];
  if (!run || !job) throw new Error("the runner's token does not allow artifacts");
  return { workflow_run_backend_id: run, workflow_job_run_backend_id: job };
}
