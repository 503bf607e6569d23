import { expect, test } from "@jest/globals";
import { App } from "../support/app.js";
import { BEFORE, useScenes } from "../support/conversation.js";
import { EDITORS, inEditor } from "../support/editor.js";

const newScene = useScenes();

test.each(EDITORS)(
  "in %s, the author finds the App's comment, replies, edits and resolves",
  async (editor) => {
    const scene = newScene({ base: { "src/a.ts": BEFORE, ".github/threedot.yml": "inline: all\n" } });
    const { pull, github } = scene;
    const app = await App.start(github);
    try {
      await pull.deliver("opened");
      await app.idle();
    } finally {
      await app.stop();
      github.webhookUrls.clear();
    }
    const [, note] = pull.lineComments;
    expect(note).toMatchObject({ author: "threedot[bot]", line: 40 });

    const seen = await inEditor(
      editor,
      scene,
      `edit src/a.ts
    call append(20, ['one();', 'two();', 'three();'])
    write
    Threedot comments
    See map(getqflist(), '[v:val.lnum, v:val.text]')
    clast
    See getline('.')
    Threedot reply
    call setline(1, 'On purpose.')
    wq
    cc
    Threedot edit
    See getline(1, '$')
    call append('$', ['', 'The test shows why.'])
    wq
    cc
    Threedot resolve
    Threedot comments --unresolved
    See [len(getqflist()), v:errmsg]`,
    );
    expect(seen).toEqual([
      [
        [10, expect.any(String)],
        [43, expect.stringMatching(/^[^<]+ \(threedot\[bot\]\)$/)],
      ],
      "forty();",
      ["On purpose."],
      [1, ""],
    ]);
    expect(pull.lineComments.slice(2)).toMatchObject([
      { author: "contributor", in_reply_to_id: note.id, body: "On purpose.\n\nThe test shows why." },
    ]);
    expect(note.resolved).toBe(true);
  },
);
