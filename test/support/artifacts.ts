import { createHash, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";

const SERVICE = "/twirp/github.actions.results.api.v1.ArtifactService/";

/** The artifact service of one job, and the storage behind it, on loopback. */
export class LocalArtifacts {
  ids = { workflow_run_backend_id: randomUUID(), workflow_job_run_backend_id: randomUUID() };
  token = [
    "{}",
    JSON.stringify({ scp: `Actions.Example Actions.Results:${Object.values(this.ids).join(":")}` }),
    "-",
  ]
    .map((part) => Buffer.from(part).toString("base64url"))
    .join(".");
  /** Each has `name`, `type`, `signature`, then `content`, and once it is finalized, `id`. */
  artifacts = [];
  /** The step that fails: "CreateArtifact", "PUT" or "FinalizeArtifact". */
  failing = undefined;
  url;
  server = createServer(async (request, response) => {
    const [status, json] = this.answer(request, await buffer(request));
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(json));
  });

  static async start() {
    const service = new LocalArtifacts();
    await once(service.server.listen(0, "127.0.0.1").unref(), "listening");
    service.url = `http://127.0.0.1:${service.server.address().port}`;
    return service;
  }

  get env() {
    return { ACTIONS_RESULTS_URL: `${this.url}/`, ACTIONS_RUNTIME_TOKEN: this.token, GITHUB_RUN_ID: "55" };
  }

  answer({ method, url, headers }, body) {
    const step = method === "PUT" ? method : url.replace(SERVICE, "");
    if (step === this.failing) return [403, { msg: "Artifact storage quota has been hit" }];
    if (step === "PUT") return this.store(url, headers, body);
    if (headers.authorization !== `Bearer ${this.token}`) return [401, { msg: "bad token" }];
    const fields = JSON.parse(body);
    if (Object.entries(this.ids).some(([name, id]) => fields[name] !== id))
      return [403, { msg: "another job" }];
    const known = this.artifacts.find(({ name }) => name === fields.name);
    if (step === "CreateArtifact") {
      if (known) return [409, { msg: "an artifact with this name already exists on the workflow run" }];
      if (fields.version !== 7 || !fields.mime_type)
        return [400, { msg: "a bare file needs version 7 and a type" }];
      const signature = randomUUID();
      this.artifacts.push({ name: fields.name, type: fields.mime_type, signature });
      return [200, { ok: true, signed_upload_url: `${this.url}/blob?sig=${signature}` }];
    }
    if (step !== "FinalizeArtifact" || !known?.content) return [404, { msg: "not found" }];
    const hash = `sha256:${createHash("sha256").update(known.content).digest("hex")}`;
    if (fields.size !== String(known.content.length) || fields.hash !== hash)
      return [400, { msg: "damaged" }];
    known.id = 900 + this.artifacts.length;
    return [200, { ok: true, artifact_id: String(known.id) }];
  }

  store(url, headers, content) {
    const artifact = this.artifacts.find(({ signature }) => url === `/blob?sig=${signature}`);
    if (!artifact || headers.authorization) return [403];
    if (headers["x-ms-blob-type"] !== "BlockBlob" || !headers["content-length"]) return [400];
    Object.assign(artifact, { content, servedAs: headers["x-ms-blob-content-type"] });
    return [201];
  }
}
