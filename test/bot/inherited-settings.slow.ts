import { describe, expect, test } from "@jest/globals";
import { step } from "../support/action.js";
import { Scene } from "../support/conversation.js";
import { tokenLag } from "../support/github/token-routes.js";
import { Repo } from "../support/repo.js";
import { summaryOf, useWorld } from "../support/world.js";

const world = useWorld();
const FILE = ".github/threedot.yml";
const MINT = "apps/create-installation-access-token";
const READ = "repos/get-content";
let lastInstallation = 100;

/** An owner with an installation of its own. */
function newOwner() {
  const installation = ++lastInstallation;
  const owner = `team${installation}`;
  const start = world.github.requests.length;
  return {
    owner,
    requests: (id) => world.github.requests.slice(start).filter((request) => request.id === id),
    keep(name, files, { isPublic = false, installed = true } = {}) {
      const hosting = { owner, name, installation: installed ? installation : 0 };
      return Object.assign(world.github.addRepo(Repo.create(files).dir, hosting), { isPublic });
    },
    open(files = {}, head = {}) {
      const repo = Repo.create({ "a.js": "a\n", ...files });
      // A finding, so that the default settings give a comment.
      repo.commit("Change", { "a.js": "<<<<<<< ours\na\n=======\nb\n>>>>>>> theirs\n", ...head });
      return world.open(repo, {}, { owner, installation });
    },
  };
}

function commitTo(hosted, files) {
  new Repo(hosted.source).commitOn("main", "Settings", files);
  hosted.push("main");
}

describe("the owner's .github repository", () => {
  test("is read with a token that can do nothing else, and an edit applies at once", async () => {
    const team = newOwner();
    const shared = team.keep(".github", { [FILE]: "inline: off\n" });
    world.github.intercept = tokenLag(403, 400, ({ id }) => id === READ);
    const pull = await team.open({}, { [FILE]: "inline: all\n" });
    expect(pull.lineComments).toEqual([]);
    expect(summaryOf(pull)).not.toContain("not applied");
    for (const { actor } of team.requests(READ))
      expect([actor.repositories, actor.permissions]).toEqual([
        [shared.id],
        { contents: "read", metadata: "read" },
      ]);
    expect(team.requests("pulls/get")[0].actor.repositories).toEqual([pull.repo.id]);

    commitTo(shared, { [FILE]: "inline: all\n" });
    await world.sync(pull);
    expect([pull.lineComments.length, team.requests(MINT).length]).toEqual([1, 2]);
  });

  test("is not read for a repository with a file, even an empty one", async () => {
    const team = newOwner();
    team.keep(".github", { [FILE]: "inline: off\n" });
    expect((await team.open({ [FILE]: "" })).lineComments).toHaveLength(1);
    expect(team.requests(READ)).toEqual([]);
  });

  test("need not exist, which costs the owner one read until someone asks again", async () => {
    const team = newOwner();
    const pull = await team.open();
    await world.sync(pull);
    await team.open();
    expect(summaryOf(pull)).not.toContain("not applied");
    expect([team.requests(READ).length, team.requests(MINT).length]).toEqual([1, 4]);

    team.keep(".github", { [FILE]: "max_comments: many\n" });
    await world.settle(() =>
      pull.repo.deliver("check_run", { action: "rerequested", check_run: pull.checks[0] }),
    );
    expect(summaryOf(pull)).toContain(`\`${team.owner}/.github:${FILE}\`: \`max_comments\` must be`);
  });

  test("gives its first file as soon as that is pushed", async () => {
    const team = newOwner();
    const shared = team.keep(".github", { "README.md": "Hello\n" });
    const pull = await team.open();
    commitTo(shared, { ".github/threedot.yaml": "generated: [a.js]\n" });
    await world.settle(() => shared.deliverPush("main"));
    await world.sync(pull);
    expect(summaryOf(pull)).toContain("generated");
  });

  test("is tried again after a fault, and named if it stays unreadable", async () => {
    const team = newOwner();
    team.keep(".github", { [FILE]: "inline: off\n" });
    world.failNext(READ, { status: 502 });
    const pull = await team.open();
    expect(pull.lineComments).toEqual([]);
    world.failNext(READ, { status: 403, message: "Blocked" }, 9);
    await world.sync(pull);
    expect(pull.checks[0].output.summary).toMatch(
      /\.github:\.github\/threedot\.yml`: It could not be read.*Blocked/,
    );
  });
});

describe("problems in an inherited file", () => {
  const wrong = "inline: hunter2\nhunter3: 1\ngenerated: *.hunter4\n_extends: hunter5\n";

  test("quote nothing of a private one", async () => {
    const team = newOwner();
    team.keep("vault", { "prod.yml": wrong });
    const pull = await team.open({ [FILE]: "_extends: vault:prod.yml\n" });
    expect(summaryOf(pull)).toContain(`\`${team.owner}/vault:prod.yml\`: Unknown key on line 2.`);
    expect(summaryOf(pull)).toContain("The file inherited at step 2: It was not found.");
    expect(JSON.stringify([pull.comments, pull.checks])).not.toContain("hunter");
  });

  test("quote a public one, which needs no installation", async () => {
    const team = newOwner();
    team.keep(".github", { [FILE]: wrong }, { isPublic: true, installed: false });
    const summary = summaryOf(await team.open());
    for (const word of ["hunter2", "hunter3", "hunter4", "hunter5"]) expect(summary).toContain(word);
  });
});

test("another owner's repository is read only if public, and opens no namesake", async () => {
  const [team, other] = [newOwner(), newOwner()];
  team.keep("shared", { [FILE]: "inline: all\n" });
  other.keep("shared", { [FILE]: "inline: off\n_extends: " + `${other.owner}/closed\n` }, { isPublic: true });
  other.keep("closed", { [FILE]: "" });
  const pull = await team.open({ [FILE]: `_extends: ${other.owner}/shared\n` });
  expect(pull.lineComments).toEqual([]);
  expect(summaryOf(pull)).toContain(`\`${other.owner}/closed:${FILE}\`: It was not found.`);
  expect(team.requests(MINT)).toHaveLength(1);
});

test("the Action and `threedot pr` inherit with their own token, and `review` says that it cannot", async () => {
  const team = newOwner();
  team.keep("shared", { [FILE]: "inline: off\n" });
  const base = { "src/a.ts": "a\n", ".github/threedot.yaml": `_extends: ${team.owner}/shared\n` };
  const scene = new Scene(world.github, { base });
  const { stdout } = await scene.run(["pr", "1"]);
  expect([stdout.includes("Would post the summary"), stdout.includes("Would comment")]).toEqual([
    true,
    false,
  ]);
  await step(scene, { contents: "read", pull_requests: "write" });
  expect([scene.pull.comments.length, scene.pull.lineComments.length]).toEqual([1, 0]);
  expect(team.requests(MINT)).toEqual([]);

  const offline = await scene.run(["review", "main...topic", "--format", "json"]);
  expect(JSON.parse(offline.stdout).settingsProblems).toEqual([
    expect.stringMatching(/^`\.github\/threedot\.yaml`: It extends `team\d+\/shared`.*offline/),
  ]);
  expect(team.requests(READ)).toHaveLength(2);
});
