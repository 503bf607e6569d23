import { expect, test } from "@jest/globals";
import { adoptBase } from "../../src/analysis/base-settings.js";
import { plainText } from "../../src/phrase.js";
import { DEFAULT_SETTINGS } from "../../src/settings/settings.js";
import { openRepository } from "../../src/git/repository.js";
import { withSandbox } from "../../src/git/sandbox.js";
import { Repo } from "../support/repo.js";

const FILE = ".github/threedot.yml";

/** The rules of `team/app` with the files `own`, where `others` are keyed by `owner/repository:path`. */
async function load(own, others = {}) {
  const repo = Repo.create({ "a.js": "a\n", ...own });
  const read = async ({ owner, repo: name, paths }) => {
    const path = paths.find((one) => `${owner}/${name}:${one}` in others);
    return (
      path && {
        path,
        content: Buffer.from(others[`${owner}/${name}:${path}`]),
        mayBeQuoted: async () => true,
      }
    );
  };
  const { settings, problems } = await withSandbox(await openRepository(repo.dir), (sandbox) =>
    adoptBase(sandbox, repo.oid("main"), { owner: "team", repo: "app", read }),
  );
  return { settings, problems: problems.map(plainText) };
}

test("a chain merges as in Probot, and a bare name always means the repository's own owner", async () => {
  const loaded = await load(
    {
      [FILE]: "_extends: other/base:./ci/bot.yaml\ngenerated: ['!keep.snap']\nwarnings: { behind: error }\n",
    },
    {
      "other/base:ci/bot.yaml": "_extends: root\ninline: notable\nignore: { labels: [wip] }\n",
      [`team/root:${FILE}`]:
        "inline: off\nmax_comments: 3\ngenerated: ['*.snap']\nignore: { authors: [bot], labels: [skip] }\nwarnings: { behind: off, empty: off }\n",
    },
  );
  expect(loaded).toEqual({
    settings: {
      ...DEFAULT_SETTINGS,
      inline: "notable",
      max_comments: 3,
      generated: ["*.snap", "!keep.snap"],
      ignore: { authors: ["bot"], labels: ["skip", "wip"] },
      warnings: { behind: "error", empty: "off" },
    },
    problems: [],
  });
});

test("a wrong value gives way to the inherited one, and each problem names its file", async () => {
  const { settings, problems } = await load(
    { [FILE]: "_extends: base\ninline: loud\n" },
    { [`team/base:${FILE}`]: "inline: off\nfail: never\n" },
  );
  expect(settings.inline).toBe("off");
  expect(problems).toEqual([
    expect.stringContaining(`\`${FILE}\`: \`inline\` must be`),
    expect.stringContaining(`\`team/base:${FILE}\`: Unknown key \`fail\``),
  ]);
});

const chain = Object.fromEntries(
  Array.from({ length: 12 }, (_, at) => [`team/r${at}:${FILE}`, `_extends: r${at + 1}\ngenerated: [x]\n`]),
);

test.each([
  ["a loop", { [`team/r0:${FILE}`]: "_extends: r0\ngenerated: [x]\n" }, "leads back", 1],
  [
    "a loop to the start",
    { [`team/r0:${FILE}`]: "_extends: app\n", [`team/app:${FILE}`]: "generated: [x]" },
    "leads back",
    0,
  ],
  ["a long chain", chain, "10 times at most", 10],
  ["a large file", { [`team/r0:${FILE}`]: `generated: [x]\n${"#".repeat(70_000)}` }, "64 KiB", 0],
])("%s is named, and what was read applies once", async (_, others, problem, globs) => {
  const { settings, problems } = await load({ [FILE]: "_extends: r0\ninline: off\n" }, others);
  expect(problems).toEqual([expect.stringContaining(problem)]);
  expect([settings.inline, settings.generated.length]).toEqual(["off", globs]);
});

test("threedot.yaml is read, unless threedot.yml is there too, which is then said", async () => {
  const yaml = { ".github/threedot.yaml": "inline: off\n" };
  expect(await load(yaml)).toMatchObject({ settings: { inline: "off" }, problems: [] });
  expect(await load({ ...yaml, [FILE]: "inline: notable\n" })).toMatchObject({
    settings: { inline: "notable" },
    problems: [expect.stringContaining("in place of `.github/threedot.yaml`")],
  });
});
