import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { replayPushes } from "../support/pushes.js";
import { edited, lines, Repo } from "../support/repo.js";

const STORE = "export function open(name: string) {\n  return name;\n}\n";
const TEXT = lines(40);
const START = {
  "README.md": "Start\n",
  "a.js": TEXT,
  "lib/store.ts": STORE,
  "other/store.ts": "export function open() {}\n",
  "old/one.txt": lines(9, "one"),
  "old/two.txt": lines(9, "two"),
  "queue.rb": "class Backlog\n  def size\n    0\n  end\n\n  def drain_all\n    1\n  end\nend\n",
  "work.rb": "Backlog.new.drain_all\n",
  "p/a.go": "package p\n",
};
const line = (number, text) => ({ "a.js": edited(TEXT, { [number]: text }) });
const callFrom = (module) => ({ "use.ts": `import { open } from "${module}";\nopen("a");\n` });
const alias = (folder) => ({ "tsconfig.json": `{"compilerOptions":{"paths":{"@/*":["./${folder}/*"]}}}` });
const move = (name) => ({ [`old/${name}.txt`]: null, [`new/${name}.txt`]: lines(9, name) });
const helperIn = (folder) => `package ${folder}\n\nfunc helper() int {\n\treturn 1 + 2 + 3 + 4 + 5\n}\n`;
const NEW_PARAMETER = { "lib/store.ts": STORE.replace("string", "string, mode: number") };
const NO_DRAIN = { "queue.rb": "class Backlog\n  def size\n    0\n  end\nend\n" };
const PROSE = { "README.md": "More\n" };
const MINE = line(5, "mine();");

/** A step is the files of one commit, or works on `main` itself. */
type Step = object | ((repo: Repo) => unknown);

async function replay(branches: object[][], steps: Step[]) {
  const repo = Repo.create(START);
  const heads = branches.map((commits, at) => {
    repo.git("switch", "-qC", `topic${at}`, "main");
    return commits.map((files) => repo.commit(`Topic ${at}`, files)).at(-1)!;
  });
  repo.git("switch", "-q", "main");
  const tips = [repo.oid("main")];
  for (const step of steps) {
    if (typeof step === "function") step(repo);
    else repo.commit("Move on", step);
    tips.push(repo.oid("main"));
  }
  const outcomes = [];
  for await (const { isSkipped, isChanged, isNoticed, now } of replayPushes(repo.dir, tips, heads)) {
    expect({ isMissed: isChanged && (isSkipped || !isNoticed) }).toEqual({ isMissed: false });
    outcomes.push(isSkipped ? "skipped" : isChanged ? now.codes.join() || "changed" : "same");
  }
  return outcomes;
}

const afterDays = (days) => (repo) => {
  repo.clock += days * 24 * 60 * 60;
  repo.commit("Much later");
};
const manyCommits = (count) => (repo) =>
  repo.shell([`for n in $(seq ${count}); do git commit -q --allow-empty -m $n; done`]);

test.each<[string, object[], Step[], string[]]>([
  ["prose, and code elsewhere", [MINE], [PROSE, NEW_PARAMETER], ["skipped", "skipped"]],
  [
    "a conflict, and its end",
    [MINE],
    [line(5, "theirs();"), PROSE, { "a.js": TEXT }],
    ["conflicts", "skipped", "changed"],
  ],
  [
    "a force-push",
    [MINE],
    [line(5, "theirs();"), (repo) => repo.git("reset", "--hard", "@~")],
    ["conflicts", "changed"],
  ],
  ["a new merge base", [{}, MINE], [(repo) => repo.git("merge", "topic0~")], ["changed"]],
  [
    "a landed commit that the branch has put back",
    [PROSE, { ...MINE, "README.md": "Start\n" }],
    [PROSE],
    ["already-merged"],
  ],
  [
    "a file that is renamed, and then edited",
    [MINE],
    [{ "a.js": null, "b.js": TEXT }, { "b.js": line(5, "x();")["a.js"] }],
    ["same", "conflicts"],
  ],
  [
    "a folder that is renamed in two pushes",
    [{ "old/three.txt": "3\n" }],
    [move("one"), move("two")],
    ["skipped", "conflicts"],
  ],
  [
    "a folder that is deleted, and then found elsewhere",
    [{ "old/three.txt": "3\n" }],
    [{ old: null }, { ...move("one"), ...move("two") }],
    ["same", "conflicts"],
  ],
  [
    "a call that the base breaks, and mends",
    [callFrom("./lib/store")],
    [NEW_PARAMETER, { "lib/store.ts": STORE }],
    ["semantic-conflict", "changed"],
  ],
  [
    "a call that the base adds, and deletes",
    [NEW_PARAMETER],
    [callFrom("./lib/store"), { "use.ts": null }],
    ["semantic-conflict", "changed"],
  ],
  [
    "a tsconfig that leads a call to what has changed",
    [callFrom("@/store")],
    [alias("other"), NEW_PARAMETER, PROSE, alias("lib")],
    ["skipped", "same", "skipped", "semantic-conflict"],
  ],
  [
    "a name that goes in two pushes",
    [{ "mine.rb": "Backlog.new.drain_all\n" }],
    [NO_DRAIN, { "work.rb": "1\n" }],
    ["same", "semantic-conflict"],
  ],
  [
    "a name that is added, and then moved beside its twin",
    [{ "p/b.go": helperIn("p") }],
    [{ "q/c.go": helperIn("q") }, { "q/c.go": null, "p/c.go": helperIn("p") }],
    ["skipped", "semantic-conflict"],
  ],
  [
    "a base that gets far ahead in commits",
    [MINE],
    [line(30, "far();"), manyCommits(48), PROSE],
    ["same", "skipped", "behind"],
  ],
  [
    "a base that gets far ahead in days",
    [MINE],
    [line(30, "far();"), afterDays(20), afterDays(20)],
    ["same", "skipped", "behind"],
  ],
  ["attributes", [MINE], [{ ".gitattributes": "a.js linguist-generated\n" }], ["changed"]],
])("%s", async (_, commits, steps, expected) => {
  expect(await replay([commits], steps)).toEqual(expected);
});

test("no push that is skipped changes a result", async () => {
  const change = fc.constantFrom<object>(
    ...[
      PROSE,
      MINE,
      line(6, "near();"),
      line(30, "far();"),
      { "a.js": TEXT },
      { "a.js": null, "b.js": TEXT },
    ],
    ...[
      NEW_PARAMETER,
      { "lib/store.ts": STORE },
      { lib: null },
      callFrom("./lib/store"),
      callFrom("@/store"),
    ],
    ...[
      alias("lib"),
      alias("other"),
      { "use.ts": null },
      move("one"),
      move("two"),
      { "old/three.txt": "3\n" },
    ],
    ...[NO_DRAIN, { "work.rb": "1\n" }, { "mine.rb": "Backlog.new.drain_all\n" }],
    ...[{ "p/b.go": helperIn("p") }, { "p/c.go": helperIn("p") }, { "p/c.go": null }],
  );
  const landing = fc.constantFrom<Step>(
    (repo) => repo.tryGit("merge", "-Xtheirs", "topic0").status && repo.commit("Merge as it is"),
    (repo) => [repo.tryGit("merge", "--squash", "-Xtheirs", "topic1"), repo.commit("Squash")],
    (repo) => repo.commit("Amended", PROSE, "--amend"),
    afterDays(31),
  );
  const branches = fc.array(fc.array(change, { minLength: 1, maxLength: 2 }), { minLength: 3, maxLength: 3 });
  const steps = fc.array(fc.oneof({ arbitrary: change, weight: 6 }, { arbitrary: landing, weight: 1 }), {
    minLength: 6,
    maxLength: 6,
  });
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(branches, steps, async (...history) => {
      for (const outcome of await replay(...history)) outcomes.add(outcome);
    }),
    { seed: 1, numRuns: Number(process.env.PUSH_RUNS ?? 4), endOnFailure: true },
  );
  expect([...outcomes]).toEqual(expect.arrayContaining(["skipped", "same", "conflicts"]));
}, 600_000);
