import { describe, expect, test } from "@jest/globals";
import { commentOnAll, edited, lines, Repo } from "../support/repo.js";
import { useWorld } from "../support/world.js";

const world = useWorld();
const NAMES = ["one", "two", "three"];

/** Three functions, of which those in `audited` have the very same added line. Each has a use to tell of. */
function source(audited, names = NAMES) {
  const body = (name) =>
    `${lines(5, name)}${audited.includes(name) ? "audit();\n" : ""}${lines(5, `${name}End`)}`;
  const text = NAMES.map(
    (name, at) => `export function ${names[at]}() {\n${body(name).replace(/^(?=.)/gm, "  ")}}\n`,
  );
  const uses = `import { ${names.join(", ")} } from "./a.js";\n${names.map((name) => `${name}();\n`).join("")}`;
  return { "a.js": text.join(""), "use.js": uses };
}

async function open(audited) {
  const repo = Repo.create({ ...source([]), ...commentOnAll() });
  repo.commit("Audit", source(audited));
  const pull = await world.open(repo);
  const push = async (next) => {
    if (next) repo.commit("Change", source(next));
    const writes = await world.push(pull);
    expect(await world.sync(pull)).toEqual([]);
    return writes.filter((id) => id.startsWith("pulls/"));
  };
  const rebaseOn = (files) => {
    repo.commitOn("main", "Theirs", files);
    repo.git("rebase", "main");
    pull.repo.push("main");
    return push();
  };
  const said = () => pull.lineComments.flatMap(({ body }) => /`(\w+)\(\)`/.exec(body)?.[1] ?? []);
  return { pull, push, rebaseOn, said };
}

describe("the same edit in several places", () => {
  test("keeps each comment with its own place when an earlier one goes", async () => {
    const { pull, push, rebaseOn, said } = await open(NAMES);
    pull.lineComments[1].resolved = true;
    expect(await rebaseOn(source(["one"]))).toEqual(["pulls/delete-review-comment"]);
    expect(said()).toEqual(["two", "three"]);
    await push(["one", "three"]);
    await push(NAMES);
    expect(said()).toEqual(["three"]);
  });

  test("gives a new place its own comment, and brings back no deleted one", async () => {
    const { pull, push, said } = await open(["two", "three"]);
    pull.lineComments.shift();
    pull.addReply("reviewer", pull.lineComments[0], "Why?");
    expect(await push(NAMES)).toEqual(["pulls/create-review"]);
    expect(said()).toEqual(["three", "one"]);
  });
});

test("a comment follows its lines to another function, and stays as it is when that is renamed", async () => {
  const { pull, push, rebaseOn, said } = await open(["one"]);
  await push(["two"]);
  expect(said()).toEqual(["two"]);
  const before = structuredClone(pull.lineComments);
  const renamed = source([], ["one", "second", "three"]);
  expect(await rebaseOn({ ...renamed, "a.js": edited(renamed["a.js"], { 21: "  nearby();" }) })).toEqual([]);
  expect(pull.lineComments).toEqual(before);
});

test("a comment whose withdrawal was overtaken by a push stays away once a person deletes it", async () => {
  const repo = Repo.create({ ...source([]), ...commentOnAll() });
  const first = repo.commit("Audit", source(NAMES));
  const pull = await world.open(repo);
  repo.commit("Less", source(["one"]));
  world.failNext("checks/create", () => pull.push(first));
  await world.push(pull);
  expect(pull.lineComments).toHaveLength(3);
  pull.lineComments.pop();
  expect(await world.sync(pull)).toEqual([]);
});

test("comments come back however many were withdrawn before", async () => {
  const version = (word) => ({
    "a.js": lines(800).replace(/line(\d*[1-9]?\d) =/g, (all, at) => (at % 8 === 4 ? `${word}${at} =` : all)),
  });
  const repo = Repo.create({ ...version("line"), ...commentOnAll("max_comments: 100\n") });
  repo.commit("First", version("a"));
  const pull = await world.open(repo);
  for (const word of ["b", "c", "a"]) {
    repo.commit("Again", version(word));
    await world.push(pull);
    expect(pull.lineComments).toHaveLength(100);
  }
});

test("lowered settings take the least telling comments first, and none with a reply", async () => {
  const text = lines(60);
  const repo = Repo.create({ "a.js": text, "z.js": text, ...commentOnAll() });
  repo.commit("Edit", {
    "a.js": edited(text, { 5: "one();", 40: "two();" }),
    "z.js": `<<<<<<< HEAD\n${text}`,
  });
  const pull = await world.open(repo);
  const liveWith = async (settings) => {
    repo.commitOn("main", "Settings", {
      ".github/threedot.yml": JSON.stringify({ inline: "all", ...settings }),
    });
    pull.repo.push("main");
    await world.sync(pull);
    expect(await world.sync(pull)).toEqual([]);
    return pull.lineComments.filter(({ author }) => author.endsWith("[bot]")).map(({ path }) => path);
  };
  expect(await liveWith({ max_comments: 1 })).toEqual(["z.js"]);
  expect(await liveWith({ inline: "off" })).toEqual([]);
  expect(await liveWith({ generated: ["z.js"] })).toEqual(["a.js", "a.js"]);
  expect(await liveWith({ generated: ["a.js"] })).toEqual(["z.js"]);
  expect(await liveWith({})).toEqual(["z.js", "a.js", "a.js"]);
  pull.addReply("reviewer", pull.lineComments[2], "Why?");
  expect(await liveWith({ max_comments: 1 })).toEqual(["a.js"]);
});

// Comments with this key are on GitHub for good. A later way to make keys must still recognise it.
test.each([
  ["is left alone if it claims the same", "e3b0c44298fc", "As it was"],
  ["is edited if it claims something else", "1d1ee269ab24", "`one()` is used at"],
])("a comment with a version 1 key is recognised among its twins, and %s", async (_, notes, text) => {
  const repo = Repo.create({ ...source([]), ...commentOnAll() });
  repo.commit("Audit", source(NAMES));
  const pull = world.host(repo);
  const markerOf = (claims) =>
    `<!-- threedot:hunk v1 {"id":"5f2e4bff2535:1d1206a09","notes":"${claims}"} -->`;
  const body = `${markerOf(notes)}\n\nAs it was`;
  const { id } = pull.addLineComment("threedot[bot]", { path: "a.js", side: "RIGHT", line: 7, body });
  await world.sync(pull);
  expect(pull.lineComments).toMatchObject([
    { id, body: expect.stringContaining(`${markerOf("e3b0c44298fc")}\n\n${text}`) },
    { line: 20 },
    { line: 33 },
  ]);
});
