import { beforeAll, expect, test } from "@jest/globals";
import { parseCommand } from "../../src/bot/commands/parse.js";
import { codeTexts, liveText } from "../support/html.js";
import { edited, lines, Repo } from "../support/repo.js";
import { short } from "../support/report.js";
import { useWorld } from "../support/world.js";

const world = useWorld();
const text = lines(30);
const TRICKY = "```\n@name #12 </details>\n/threedot help\n";
const repo = Repo.create({ "a.js": text, "big.txt": lines(9000), "logo.png": "\0" });
const first = repo.commit("First", { "a.js": edited(text, { 5: "first();" }) });
repo.commit("Second", { "my notes.md": TRICKY });
repo.git("tag", "-a", "-m", "Release", "v1", "main");

let pull;
let askers = 0;
beforeAll(async () => {
  pull = await world.open(repo, { fork: "contributor" });
  pull.repo.git("update-ref", "refs/tags/v1", repo.oid("v1"));
});

/** Each asker is new, so that the tests do not use up one person's rate. */
function maintainer() {
  pull.repo.writers.add(`maintainer-${++askers}`);
  return `maintainer-${askers}`;
}

async function ask(body, author = maintainer(), on = pull) {
  const comment = on.addComment(author, body);
  await world.settle(() => Promise.all([on.deliverComment(comment), on.deliverComment(comment)]));
  const replies = on.comments.filter(({ id }) => id > comment.id);
  expect(replies.length).toBeLessThanOrEqual(1);
  return replies[0]?.body;
}

test.each([
  ["/threedot", { name: "", args: [] }],
  [
    "Thanks.\r\n\r\n/threedot diff a...b -- 'my notes.md' `x`\r\n",
    { name: "diff", args: ["a...b", "--", "my notes.md", "x"] },
  ],
  ["```\n/threedot help\n```\n/threedot show HEAD^{/a b}", { name: "show", args: ["HEAD^{/a b}"] }],
  ...[
    "> /threedot",
    "> Quoted\n/threedot",
    "````\n```\n/threedot\n````",
    "    /threedot",
    "`/threedot`",
    "<!--\n/threedot\n-->",
    "<pre>\n/threedot\n</pre>",
    "/threedots",
    "Try /threedot",
  ].map((body) => [body, undefined]),
])("%j is read as %j", (body, command) => {
  expect(parseCommand(body)).toEqual(command);
});

test("help is answered once, and the App does not answer itself", async () => {
  expect(await ask("/threedot help", "contributor")).toContain("/threedot blame");
  const [request, reply] = pull.comments.slice(-2);
  expect(
    await world.settle(() => Promise.all([pull.deliverComment(request), pull.deliverComment(reply)])),
  ).toEqual([]);
  expect(await ask("/threedot frobnicate")).toContain("There is no command `frobnicate`");
});

test("strangers and bots are not obeyed", async () => {
  pull.repo.writers.add("other[bot]");
  expect([await ask("/threedot help", "stranger"), await ask("/threedot help", "other[bot]")]).toEqual([
    undefined,
    undefined,
  ]);
});

test("a bare command refreshes", async () => {
  const [summary] = pull.summaries;
  const { body } = summary;
  summary.body = body.replace("2 files", "9 files");
  expect(await ask("/threedot")).toContain("Looking again");
  expect(summary.body).toBe(body);
});

test("diff gives git's numstat and patch, with HEAD as the pull request's head", async () => {
  const [, numstat, patch] = codeTexts(await ask("/threedot diff v1... -- a.js"));
  expect(numstat.trim()).toBe(repo.git("diff", "--numstat", "main...topic", "--", "a.js"));
  expect(patch.trim()).toBe(repo.git("diff", "main...topic", "--", "a.js").split("\n").slice(2).join("\n"));
});

test("since starts from the asker's last review", async () => {
  const reviewer = maintainer();
  expect(await ask("/threedot since", reviewer)).toContain("not reviewed this pull request yet");
  pull.addReview(reviewer, { commit: first });
  expect(await ask("/threedot since", reviewer)).toContain("Since your last review: 1 hunk in 1 file, +3 −0");
  expect(await ask("/threedot since HEAD~2")).toContain("2 hunks in 2 files");
});

test.each(["HEAD", "v1", "HEAD^{tree}", "'topic:my notes.md'"])(
  "show %s gives what git cat-file -p does, as text",
  async (word) => {
    const name = word.replaceAll("'", "");
    const reply = await ask(`/threedot show ${word}`);
    expect(reply).toContain(
      `${repo.git("cat-file", "-t", name)} \`${repo.oid(name)}\`, ${repo.git("cat-file", "-s", name)} bytes`,
    );
    expect(codeTexts(reply).at(-1).trim()).toBe(repo.git("cat-file", "-p", name));
    expect(liveText(reply)).not.toMatch(/@name|#12/);
  },
);

test("show takes lines, and fits a large file", async () => {
  expect(codeTexts(await ask("/threedot show HEAD:a.js#L5-L6")).at(-1)).toBe(
    'first();\nconst line6 = compute("line", 6);\n',
  );
  expect(await ask("/threedot show HEAD:big.txt")).toMatch(/size limit: [\d,]+ more lines/);
  expect(await ask("/threedot show HEAD:logo.png")).toContain("It is binary");
});

test("blame names the commit of each line", async () => {
  expect(await ask("/threedot blame a.js#L4-L5")).toContain(
    `${short(repo.oid("main"))} 4  const line4 = compute("line", 4);\n${short(first)} 5  first();`,
  );
});

test("blame looks through the commits that the base lists, and not those that the head does", async () => {
  const styled = Repo.create();
  const author = styled.commit("Write it", { "a.js": text });
  const formatter = styled.commit("Format", { "a.js": text.replaceAll('"', "'") });
  styled.commit("List it", { ".git-blame-ignore-revs": `${formatter}\n` });
  styled.git("branch", "--force", "main");
  const mine = styled.commit("Mine", { "a.js": styled.read("a.js").replace("line5 ", "mine5 ") });
  styled.commit("Hide mine", { ".git-blame-ignore-revs": `${mine}\n` });
  const other = await world.open(styled);
  other.repo.writers.add("owner");
  expect(await ask("/threedot blame a.js#L4-L5", "owner", other)).toMatch(
    new RegExp(`${short(author)} 4 .*\n${short(mine)} 5 `),
  );
});

test.each([
  ["diff main...HEAD v1", "is not one range"],
  ["diff main...nope", "Unknown revision 'nope'"],
  ["diff main...HEAD -- ../..", "outside repository"],
  ["show HEAD@{1}", "asks a reflog"],
  ["show :a.js", "names the index"],
  ["show --batch-all-objects", "Unknown revision"],
  ["blame a.js#L99-L100", "has only 30 lines"],
  ["blame a.js", "takes a path and lines"],
])("%s is answered with why it cannot be done", async (words, message) => {
  expect(await ask(`/threedot ${words}`)).toContain(message);
});

test("one person's commands are bounded", async () => {
  const author = maintainer();
  const comments = Array.from({ length: 25 }, () => pull.addComment(author, "/threedot help"));
  expect(
    await world.settle(() => Promise.all(comments.map((comment) => pull.deliverComment(comment)))),
  ).toHaveLength(20);
});
