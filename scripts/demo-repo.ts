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

const CHECK = `  if (!user.owns(file)) {
    throw new Forbidden(file.name);
  }
`;

const files = (check) => `import { getUser } from "./users.js";

export async function deleteFile(session, file) {
  const user = await getUser(session);
${check === "first" ? CHECK : ""}  await storage.remove(file.key);
  await search.forget(file.id);
  await quota.release(user, file.size);
  audit.log("deleted", file.id);
${check === "last" ? CHECK : ""}}
`;

const ROUTES = ["download", "history", "share", "upload"];

const test = (title, header) =>
  `test("${title}", () => {\n  expect(parseRange("${header}").start).toBe(0);\n});\n`;
const tests = `import { parseRange } from "../src/range.js";\n\n${test("reads a range", "bytes=0-9")}`;

/** A branch with a rename that clashes with the base, a check that slips, a move and one plain edit. */
export function demoRepo() {
  const rename = (text) => text.replaceAll("getUser", "loadUser");
  const routes = (change = (text) => text) =>
    Object.fromEntries(ROUTES.map((name) => [`src/routes/${name}.js`, change(route(name))]));
  const lax = parse.replace(/ {2}if \(unit[^]*?\}\n/, "");
  const repo = Repo.create({
    "src/range.js": [lax, clamp, format].join("\n"),
    "src/users.js": users,
    "src/files.js": files("first"),
    "src/limits.js": "export const MOST_RANGES = 16;\n",
    "src/server.js":
      'import { parseRange } from "./range.js";\n\nserve((request) => parseRange(request.headers.range));\n',
    "test/range.test.js": tests,
    ...routes(),
  });
  repo.git("branch", "-m", "load-user");
  repo.commit("Refuse ranges in other units", { "src/range.js": [parse, clamp, format].join("\n") });
  repo.git("branch", "--force", "main");

  repo.commit("Move clamp beside the limits", {
    "src/range.js": [parse, format].join("\n"),
    "src/limits.js": `export const MOST_RANGES = 16;\n\n${clamp}`,
  });
  repo.commit("Take the unit in any case", {
    "src/range.js": [parse.replace("unit !==", "unit.toLowerCase() !=="), format].join("\n"),
    "test/range.test.js": `${tests}\n${test("takes the unit in any case", "BYTES=0-9")}`,
  });
  repo.commit("Rename getUser to loadUser", {
    "src/users.js": rename(users),
    "src/files.js": rename(files("last")),
    ...routes(rename),
  });
  repo.git("checkout", "--quiet", "main");
  repo.commit("Add a route to archive files", { "src/routes/archive.js": route("archive") });
  repo.git("checkout", "--quiet", "load-user");
  return { dir: repo.dir, range: ["main...load-user"] };
}
