import { spawn } from "node:child_process";
import { PLAIN_GIT } from "../repo.js";

/** Serves one request of git's smart HTTP protocol with git's own server. */
export function serveGit(request, response, gitDir, path, query) {
  const backend = spawn("git", ["-c", "uploadpack.allowAnySHA1InWant=true", "http-backend"], {
    env: {
      ...PLAIN_GIT,
      GIT_PROJECT_ROOT: gitDir,
      GIT_HTTP_EXPORT_ALL: "1",
      PATH_INFO: path,
      QUERY_STRING: query,
      REQUEST_METHOD: request.method,
      CONTENT_TYPE: request.headers["content-type"] ?? "",
      HTTP_CONTENT_ENCODING: request.headers["content-encoding"] ?? "",
      GIT_PROTOCOL: request.headers["git-protocol"] ?? "",
    },
    stdio: ["pipe", "pipe", "ignore"],
  });
  request.pipe(backend.stdin).on("error", () => undefined);
  response.on("close", () => backend.kill());

  let start = Buffer.alloc(0);
  backend.stdout.on("data", function readHeaders(chunk) {
    start = Buffer.concat([start, chunk]);
    const end = start.indexOf("\r\n\r\n");
    if (end < 0) return;
    const { Status = "200", ...headers } = Object.fromEntries(
      start
        .toString("latin1", 0, end)
        .split("\r\n")
        .map((line) => line.split(": ")),
    );
    response.writeHead(parseInt(Status), headers).write(start.subarray(end + 4));
    backend.stdout.off("data", readHeaders).pipe(response, { end: false });
  });
  backend.on("close", () => response.end());
}
