import { Repo } from "../test/support/repo.js";

const clamp = `export function clamp(range, size) {
  const start = Math.max(range.start, 0);
  const end = Math.min(range.end, size - 1);
  if (start < end) {
    return { start, end };
  }
  return undefined;
}
`;

const parse = `export function parseRange(header) {
  const [unit, spec] = header.split("=");
  if (unit !== "bytes") {
    throw new RangeError("unknown unit");
  }
  const [start, end] = spec.split("-").map(Number);
  return { start, end };
}
`;

const format = `export function formatRange({ start, end }, size) {
  return "bytes " + start + "-" + end + "/" + size;
}
`;

const route = (name) => `import { getUser } from "../users.js";

export async function ${name}(request, response) {
  const user = await getUser(request.session);
  if (!user) {
    return response.status(401).end();
  }
  const owner = await getUser(request.params.owner);
  return response.json(await user.${name}(owner));
}
`;

const users = `const cache = new Map();

export async function getUser(key) {
  if (!cache.has(key)) {
    cache.set(key, await database.users.find(key));
  }
  return cache.get(key);
}
`;

const ROUTES = ["download", "history", "share", "upload"];

/** A branch with a move, a rename with one odd line, a real edit, and a parent that was squash-merged. */
export function demoRepo() {
  const routes = (change = (text) => text) =>
    Object.fromEntries(ROUTES.map((name) => [`src/routes/${name}.js`, change(route(name), name)]));
  const repo = Repo.create({
    "src/range.js": [parse, clamp, format].join("\n"),
    "src/users.js": users,
    "src/limits.js": "export const MOST_RANGES = 16;\n",
    ...routes(),
  });
  repo.git("branch", "-m", "load-user");
  repo.commit("Add a timeout helper", {
    "src/timeout.js": "export const after = (ms) =>\n  new Promise((resolve) => setTimeout(resolve, ms));\n",
  });
  repo.commit("Describe the timeout helper", {
    "docs/timeout.md": "# Timeouts\n\nAwait `after(ms)` to pause.\n",
  });
  repo.squash("load-user", "Add a timeout helper");

  repo.commit("Move clamp beside the limits", {
    "src/range.js": [parse, format].join("\n"),
    "src/limits.js": `export const MOST_RANGES = 16;\n\n${clamp.replace("start < end", "start <= end")}`,
  });
  const rename = (text) => text.replaceAll("getUser", "loadUser");
  repo.commit("Rename getUser to loadUser", {
    "src/users.js": rename(users),
    ...routes((text, name) => rename(name === "share" ? text.replace("params.owner", "query.owner") : text)),
  });
  return { dir: repo.dir, range: ["main...load-user"] };
}
