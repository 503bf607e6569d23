import { expect, test } from "@jest/globals";
import { drawWords } from "../../src/app/page/drawing.js";
import { discussionHtml } from "../../src/render/page/discussion.js";
import { markup } from "../../src/render/page/html.js";

const [busy, calm] = ["busy", "calm"].map((login, id) => ({ id, login }));
const wordsOf = (description) => ({
  discussion: { author: "contributor", description, reviews: [], comments: [] },
  threads: [],
});

test("people's words are drawn while the App's own thread goes on", async () => {
  const words = wordsOf("- **item** <script>\n".repeat(2000));
  const drawing = drawWords(calm, words);
  expect(await Promise.race([drawing, new Promise((go) => setImmediate(go, "went on"))])).toBe("went on");
  const { description } = discussionHtml(words.discussion, [], { canWrite: true });
  expect((await drawing).description.source).toBe(markup`${description}`.source);
});

test("one person's many drawings let another's in, and each gets its own", async () => {
  const order = [];
  const draw = async (reader, at) => {
    const { description } = await drawWords(reader, wordsOf(`Text ${at}`));
    order.push(`${reader.login} ${/Text (\d)/.exec(description.source)[1]}`);
  };
  await Promise.all([busy, busy, busy, calm].map(draw));
  expect(order).toEqual(["busy 0", "calm 3", "busy 1", "busy 2"]);
});

test("a drawing that crashes costs only its own request", async () => {
  const [failed, next] = [drawWords(busy, wordsOf(7)), drawWords(calm, wordsOf("Fine"))];
  await expect(failed).rejects.toMatchObject({ name: "TypeError" });
  expect((await next).description.source).toContain("Fine");
});
