import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { ROOT } from "../support/cli.js";
import { AFTER, useScenes } from "../support/conversation.js";
import { EDITORS, inEditor } from "../support/editor.js";
import { scratch } from "../support/scratch.js";

const newScene = useScenes();

describe.each(EDITORS)("%s", (editor) => {
  test("the diff buffer shows threads, jumps to the work tree's line, and reloads on :edit", async () => {
    const scene = newScene();
    scene.thread(40);
    scene.repo.write({ "src/a.ts": `top\n${AFTER}` });
    const seen = await inEditor(
      editor,
      scene,
      `Threedot diff
      normal ]t
      See [bufname('%'), &modifiable, getline(line('.') - 1), getline(line('.') + 2)]
      Threedot reply
      call setline(1, 'Because.')
      wq
      See search('Because', 'n')
      edit
      See search('Because') > 0
      execute "normal \\<CR>"
      See [expand('%:.'), line('.'), getline('.')]
      edit threedot://diff
      See [search('Because') > 0, v:errmsg]`,
    );
    expect(seen).toEqual([
      [`threedot://${scene.hosted.fullName}/pull/1`, 0, "+forty();", "│   Why?"],
      0,
      1,
      ["src/a.ts", 41, "forty();"],
      [1, ""],
    ]);
  });

  test("a reviewer on another branch comments on a range, a removed line and a file from the diff", async () => {
    const scene = newScene();
    scene.repo.git("checkout", "main");
    const post = "call setline(1, 'Text')\nwq";
    await inEditor(
      editor,
      scene,
      `Threedot diff --pr 1
      /line8 =/,/^+ten/Threedot comment\n${post}
      /^-const line40/Threedot comment\n${post}
      1Threedot comment\n${post}
      Threedot comment pull\n${post}`,
    );
    expect(scene.pull.lineComments).toMatchObject([
      { side: "RIGHT", start_line: 8, line: 10 },
      { side: "LEFT", line: 40 },
      { subject_type: "file" },
    ]);
    expect(scene.pull.comments).toHaveLength(1);
  });

  test("a comment stays on its line while the file changes, and a second :w edits it", async () => {
    const scene = newScene();
    const copy = join(scratch(), "copy.md");
    const seen = await inEditor(
      editor,
      scene,
      `edit ${scene.repo.dir}/src/a.ts
      9,10Threedot comment
      wincmd p
      1,5delete
      write
      wincmd p
      call setline(1, 'First')
      write ${copy}
      See &modified
      write
      call setline(1, 'Second')
      write
      See [&modified, v:errmsg]`,
      { cwd: scratch() },
    );
    expect([seen, readFileSync(copy, "utf8")]).toEqual([[1, [0, ""]], "First\n"]);
    expect(scene.pull.lineComments).toMatchObject([{ start_line: 9, line: 10, body: "Second" }]);
  });

  test("a place outside the diff, or in an unsaved buffer, is refused before anything is typed", async () => {
    const seen = await inEditor(
      editor,
      newScene(),
      `edit src/a.ts
      30Threedot comment
      See [winnr('$'), v:errmsg]
      1delete
      Threedot comment
      See [winnr('$'), v:errmsg]
      undo
      30Threedot! comment
      See bufname('%')`,
    );
    expect(seen).toEqual([
      [1, expect.stringMatching(/outside the pull request's diff/)],
      [1, expect.stringMatching(/Write this buffer first/)],
      expect.stringMatching(/a.ts:37-37$/),
    ]);
  });

  test("text that could not be posted keeps its window through :wq", async () => {
    const scene = newScene();
    scene.pull.locked = true;
    const seen = await inEditor(
      editor,
      scene,
      `Threedot reply ${scene.thread(10).id}
      call setline(1, 'Long answer')
      wq
      See [getline(1), &modified, v:errmsg]`,
    );
    expect(seen).toEqual([["Long answer", 1, expect.stringContaining("locked")]]);
  });

  test("the quickfix window shows, deletes and unresolves, and reloads the same pull request", async () => {
    const scene = newScene();
    const first = scene.thread(10, "One\nTwo");
    first.resolved = true;
    scene.pull.addReply("contributor", first, "Mine");
    scene.pull.addReply("reviewer", first, "Theirs");
    scene.thread(40, "Noise", {}, "other[bot]");
    scene.repo.git("checkout", "main");
    const seen = await inEditor(
      editor,
      scene,
      `Threedot comments --pr 1 --no-bots
      See execute('Threedot show')
      Threedot! delete
      Threedot unresolve
      Threedot edit
      See v:errmsg
      Threedot
      See map(getqflist(), 'v:val.text')`,
    );
    expect(seen).toEqual([
      expect.stringContaining(`${first.id} reviewer\n  One\n  Two\n`),
      expect.stringContaining("no comment in this thread"),
      [expect.stringMatching(/^\[line gone\] One Two \(reviewer\) ↳ Theirs \(reviewer\)$/)],
    ]);
  });

  test("paths and comments stay text", async () => {
    const path = "-a `touch ran` $(touch ran)|call writefile([],'ran')|%#*\n!touch ran.txt";
    const scene = newScene({ head: { [path]: "one\n" } });
    const body = "\"|call writefile([], 'ran')|\"\n$(touch ran)\n vim: set textwidth=13 :";
    scene.thread(1, body, { path }, "contributor");
    const seen = await inEditor(
      editor,
      scene,
      `Threedot comments
      doautocmd BufRead
      See &textwidth
      cc
      See getline(1)
      Threedot comment
      call setline(1, '$(touch ran)')
      wq
      Threedot diff
      doautocmd BufRead
      See &textwidth
      call search('writefile.\\[\\], ')
      Threedot edit
      doautocmd BufRead
      See [&textwidth, join(getline(1, '$'), "\\n")]
      quit
      execute "normal \\<CR>"
      See [getline(1), v:errmsg]`,
    );
    expect(seen).toEqual([0, "one", 0, [0, body], ["one", ""]]);
    expect(scene.pull.lineComments.at(-1)).toMatchObject({ path, body: "$(touch ran)" });
    expect(scene.repo.git("status", "--porcelain")).toBe("");
  });

  test("browse copies the permalink of a range", async () => {
    const scene = newScene();
    const [url] = await inEditor(
      editor,
      scene,
      `edit src/a.ts
      3,5Threedot! browse
      See getreg(has('clipboard') ? '+' : '"')`,
    );
    expect(url).toBe(`${scene.hosted.url}/blob/${scene.pull.headOid}/src/a.ts#L3-L5`);
  });

  test("failures are one plain message", async () => {
    const seen = await inEditor(
      editor,
      newScene(),
      `Threedot comments --pr 9
      See v:errmsg
      Threedot reply
      See v:errmsg
      Threedot frobnicate
      See v:errmsg
      let g:threedot_command = ['no-such-program']
      Threedot diff
      See v:errmsg`,
    );
    const messages = [
      /has no pull request 9/,
      /no thread on this line/,
      /no subcommand/,
      /g:threedot_command/,
    ];
    expect(seen).toEqual(messages.map((message) => expect.stringMatching(message)));
  });

  test(":help has a tag for every subcommand", async () => {
    const docs = scratch("help");
    cpSync(join(ROOT, "doc/threedot.txt"), join(docs, "doc/threedot.txt"));
    const [names] = await inEditor(
      editor,
      newScene(),
      `helptags ${docs}/doc
      See getcompletion('Threedot ', 'cmdline')`,
    );
    expect([names.length, existsSync(join(docs, "doc/tags"))]).toEqual([12, true]);
    for (const name of names)
      expect(readFileSync(join(docs, "doc/tags"), "utf8")).toContain(`:Threedot-${name}\t`);
  });
});
