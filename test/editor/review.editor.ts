import { describe, expect, test } from "@jest/globals";
import { AFTER, BEFORE, useScenes } from "../support/conversation.js";
import { EDITORS, inEditor } from "../support/editor.js";
import { edited, lines } from "../support/repo.js";

const newScene = useScenes();

/** Two edits to read, a run that is only respaced, and a conflict marker that was left behind. */
const reviewScene = () =>
  newScene({
    author: "someone",
    base: { "src/a.ts": BEFORE, "src/b.ts": lines(8), "notes.txt": "é😀 old word\n" },
    head: {
      "src/a.ts": AFTER,
      "src/b.ts": lines(8).replaceAll(" = ", "  =  "),
      "notes.txt": "é😀 new word\n",
      "merged.txt": "one\n<<<<<<< ours\ntwo\n=======\nthree\n>>>>>>> theirs\n",
    },
  });

const write = (text) => `call setline(1, '${text}')\nwq`;

describe.each(EDITORS)("%s", (editor) => {
  test("a reviewer reads a pull request, leaves three pending comments and a suggestion, and requests changes", async () => {
    const scene = reviewScene();
    const { pull } = scene;
    const seen = await inEditor(
      editor,
      scene,
      `Threedot review --pr 1
      See [tabpagenr('$'), winnr('$'), &modifiable, getline(1)]
      /^ const line8 = compute/,/^+ten/Threedot comment --pending
      ${write("Why ten?")}
      /^-const line40/Threedot comment --pending
      ${write("This was needed.")}
      1
      normal ]f
      Threedot comment
      See bufname('%')
      ${write("Left over.")}
      call search('^+forty')
      execute "normal \\<CR>"
      call setline('.', 'forty(40);')
      write
      Threedot comment --suggest --pending
      ${write("Pass the number.")}
      execute "normal \\<C-O>"
      edit
      See len(filter(getline(1, '$'), 'v:val =~# "^┌.*pending"'))
      Threedot submit --request-changes
      See getline('$')
      call setline(1, 'Not yet.')
      write
      write
      See [&modified, v:errmsg]`,
    );
    expect(seen).toEqual([
      [2, 1, 0, `${pull.title} (#1)`],
      expect.stringContaining("pending-comment-on-merged.txt"),
      4,
      expect.stringContaining("with 4 pending comments"),
      [0, ""],
    ]);
    expect(pull.reviews).toMatchObject([
      { author: "contributor", state: "CHANGES_REQUESTED", body: "Not yet." },
    ]);
    expect(pull.commentsIn(pull.reviews[0])).toMatchObject([
      { path: "src/a.ts", side: "RIGHT", start_line: 8, line: 10, body: "Why ten?" },
      { path: "src/a.ts", side: "LEFT", line: 40, body: "This was needed." },
      { path: "merged.txt", line: 2, body: "Left over." },
      { path: "src/a.ts", line: 40, body: "Pass the number.\n\n```suggestion\nforty(40);\n```" },
    ]);
  });

  test("a range has real folds and marked words, and its lines are found in an edited file", async () => {
    const scene = reviewScene();
    scene.repo.write({ "src/a.ts": `top\n${AFTER}` });
    const marked =
      editor === "vim"
        ? `map(filter(prop_list(line('.')), 'v:val.type ==# "threedotWord"'), 'strpart(getline("."), v:val.col - 1, v:val.length)')`
        : `map(filter(nvim_buf_get_extmarks(0, nvim_create_namespace('threedot'), [line('.') - 1, 0], [line('.') - 1, -1], {'details': 1}), 'v:val[3].hl_group ==# "threedotWord"'), 'getline(".")[v:val[2] : v:val[3].end_col - 1]')`;
    const seen = await inEditor(
      editor,
      scene,
      `Threedot review main
      let fold = search('^⋯')
      See [foldclosed(fold) == fold, foldclosedend(fold) > fold, foldtextresult(fold) ==# getline(fold)]
      normal zo
      See foldclosed(fold)
      call search('^+é')
      See ${marked}
      /^-const line40/Threedot comment
      See v:errmsg
      call search('^+forty')
      Threedot comment --pendng
      See [winnr('$'), v:errmsg]
      execute "normal \\<CR>"
      See [expand('%:.'), line('.'), &foldmethod]
      Threedot review main --quickfix
      See [&buftype, index(map(getqflist(), 'fnamemodify(bufname(v:val.bufnr), ":.") . ":" . v:val.lnum'), 'src/a.ts:40') >= 0]`,
    );
    expect(seen).toEqual([
      [1, 1, 1],
      -1,
      ["new"],
      expect.stringContaining("review --pr"),
      [1, expect.stringContaining("no option --pendng")],
      ["src/a.ts", 41, "manual"],
      ["quickfix", 1],
    ]);
  });

  test("a comment from the view of the work tree lands on the pushed line", async () => {
    const scene = reviewScene();
    scene.repo.write({ "src/a.ts": `top\n${AFTER}` });
    const [said] = await inEditor(
      editor,
      scene,
      `Threedot review main --worktree
      /^+forty/Threedot comment
      ${write("Here")}
      See execute('messages')`,
    );
    expect(scene.pull.lineComments).toMatchObject([{ line: 40, body: "Here" }]);
    expect(said).toMatch(/Posted \d+\. It is on src\/a.ts:40 in the pull request\./);
  });

  test("a reply shows its thread and posts none of it, and resolving updates the list in place", async () => {
    const scene = newScene();
    scene.thread(10, "First");
    scene.thread(40, "See [the docs](https://example.com).");
    const seen = await inEditor(
      editor,
      scene,
      `Threedot comments
      2
      Threedot reply
      See getline('$')
      call setline(1, 'Read them.')
      call append('$', 'Misplaced')
      write
      See v:errmsg
      $delete
      wq
      copen
      Threedot resolve
      See [line('.'), map(getqflist(), 'v:val.text')]`,
    );
    expect(seen).toEqual([
      "> See the docs.",
      expect.stringMatching(/wrote below the line.*Misplaced/),
      [2, ["First (reviewer)", "[resolved] See the docs. (reviewer) ↳ Read them. (contributor)"]],
    ]);
    expect(scene.pull.lineComments.slice(2)).toMatchObject([{ body: "Read them." }]);
  });

  test("a review is discarded, an approval needs no text, and only the head that was read is approved", async () => {
    const scene = newScene({ author: "someone" });
    scene.pull.addReview("contributor", { state: "PENDING" });
    scene.repo.commit("More", { "src/a.ts": edited(AFTER, { 20: "more();" }) });
    // The push comes once the diff has been read.
    scene.github.intercept = ({ id }) => void (id === "pulls/delete-pending-review" && scene.pull.push());
    const seen = await inEditor(
      editor,
      scene,
      `Threedot diff --pr 1
      Threedot! submit --discard
      Threedot submit --approve
      See v:errmsg
      edit
      Threedot submit --approve
      xit
      See execute('Threedot comments --conversation')`,
      { env: { EDITOR: "false" } },
    );
    expect(seen).toEqual([
      expect.stringContaining("nothing was approved"),
      expect.stringContaining("contributor [approved]"),
    ]);
    expect(scene.pull.reviews).toMatchObject([{ state: "APPROVED", body: "", commit: scene.pull.headOid }]);
  });
});
