import { analyzeLocal } from "../../src/analysis/local/analyze.js";
import { edited, lines, Repo } from "../support/repo.js";

const CLAMP = `export function clamp(range, size) {
  const start = Math.max(range.start, 0);
  const end = Math.min(range.end, size - 1);
  if (start < end) {
    return { start, end };
  }
  return undefined;
}
`;
const PARSE = `export function parse(header) {\n${"  step();\n".repeat(12)}  return header.split("=");\n}\n`;
const removal = (...steps) => `export function remove(user, file) {\n${steps.join("")}  return true;\n}\n`;
const CHECK = `  if (!user.mayDelete(file)) {\n    throw new Error("this user may not delete the file");\n  }\n`;
const DELETE = `  storage.delete(file.path, { recursive: true });\n  index.forget(file.path);\n  audit.record(user, file);\n  cache.clear();\n`;

export const analysisOf = (repo) =>
  analyzeLocal({ repo: repo.dir, range: ["main...topic"], context: "files" });

export function changed(before, after) {
  const repo = Repo.create(before);
  repo.commit("Change", after);
  return repo;
}

/** A function of 62 lines. */
export const longFunction = (name) =>
  `export function ${name}() {\n${lines(60, name).replace(/^(?=.)/gm, "  ")}}\n`;

/** A branch with a move, a finding, a conflict, edits that are alike, and a file of three hunks. */
export function sampleRepo() {
  const loaders = (call) =>
    Object.fromEntries(
      ["a", "b", "c"].map((name) => [`${name}.py`, `import yaml\n${name} = yaml.${call}(text)\n`]),
    );
  const repo = Repo.create({
    "range.js": `${PARSE}\n${CLAMP}`,
    "limits.js": "export const MOST = 16;\n",
    "remove.js": removal(CHECK, DELETE),
    "notes.txt": lines(90),
    ...loaders("safe_load"),
  });
  repo.commit("Change", {
    "range.js": PARSE,
    "limits.js": `export const MOST = 16;\n\n${CLAMP}`,
    "remove.js": removal(DELETE, CHECK),
    "notes.txt": edited(lines(90), { 5: "first edit", 40: "second edit", 80: "third edit" }),
    ...loaders("unsafe_load"),
  });
  repo.commitOn("main", "Edit the same line", { "notes.txt": edited(lines(90), { 80: "another edit" }) });
  return repo;
}

export const thread = (path, line, comment = {}, rest = {}) => ({
  ...{ id: 1, path, line, startLine: null, fate: "kept", side: "new", resolved: false, outdated: false },
  comments: [{ id: 1, author: "ana", text: "Why?", url: "https://github.example/c/1", ...comment }],
  ...rest,
});
