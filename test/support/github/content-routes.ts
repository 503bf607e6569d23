import { posix } from "node:path";
import { gitBytes } from "../repo.js";
import { found } from "./refusal.js";

const MOST_INLINE_BYTES = 2 ** 20;

function entriesAt(repo, ref, path) {
  const listed = gitBytes(repo.gitDir, ["ls-tree", "-z", ref, "--", path]).toString();
  return [...listed.matchAll(/(\d+) \w+ (\w+)\t([^\0]*)\0/g)].map(([, mode, sha, whole]) => ({
    type: { "040000": "dir", 120000: "symlink", 160000: "submodule" }[mode] ?? "file",
    name: posix.basename(whole),
    path: whole,
    sha,
  }));
}

export const contentRoutes = {
  "repos/get-content": {
    needs: "contents=read",
    answer({ repo, params, query: { ref = repo.defaultBranch } }) {
      const entry = found(entriesAt(repo, ref, params.path)[0]);
      if (entry.type === "dir") return entriesAt(repo, ref, `${entry.path}/`);
      if (entry.type === "submodule") return entry;
      const read = ({ sha }) => gitBytes(repo.gitDir, ["cat-file", "blob", sha]);
      let bytes = read(entry);
      if (entry.type === "symlink") {
        const target = bytes.toString();
        const [file] = entriesAt(repo, ref, posix.join(posix.dirname(entry.path), target));
        if (file?.type !== "file") return { ...entry, target };
        bytes = read(file);
      }
      const body =
        bytes.length > MOST_INLINE_BYTES
          ? { encoding: "none", content: "" }
          : { encoding: "base64", content: bytes.toString("base64").replace(/.{1,60}/g, "$&\n") };
      return { ...entry, type: "file", size: bytes.length, ...body };
    },
  },
};
