import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { markdownHtml } from "../../src/render/page/markdown.js";

const html = (text) => markdownHtml(text).source;

/** Every opening tag that people's words may lead to, whole. */
const ALLOWED = new RegExp(
  `^<(${[
    "p|blockquote|ul|li|strong|em|s|thead|tbody|tr|th|td|pre|code|br|hr|details|summary",
    '(p|pre|small|th|td) class="(heading|lines|quiet|suggestion|suggested|target|center|right)"',
    'ol start="\\d+"',
    'table tabindex="0"',
    'span class="task" role="img" aria-label="(To do|Done)"',
    'a href="https?://[^"@/]+/[^"]*" rel="noreferrer nofollow"',
  ].join("|")})>$`,
);

/** Only known tags, each closed in its turn, so that none can end a part of the page. */
function expectSafe(text) {
  const source = html(text);
  const open = [];
  for (const [tag, closes, name] of source.matchAll(/<(\/?)(\w*)[^<>]*>?/g)) {
    if (closes) expect(tag).toBe(`</${open.pop()}>`);
    else {
      expect(tag).toMatch(ALLOWED);
      if (name === "a") expect(open).not.toContain("a");
      if (name !== "br" && name !== "hr") open.push(name);
    }
  }
  expect(open).toEqual([]);
  expect(source).not.toMatch(/[\0\u202a-\u202e\u2066-\u2069]/);
  expect(source.length).toBeLessThan(1100 + text.length * 20);
}

const HOSTILE = [
  "<script>alert(1)</script>",
  "<img src=x onerror=alert(1)>",
  '<svg><a xlink:href="javascript:alert(1)">x</a></svg>',
  '<iframe srcdoc="<script>alert(1)</script>">',
  "<style>main { display: none }</style>",
  '<base href="https://example.com"><meta http-equiv="refresh" content="0">',
  '<form id="review"><button data-write="delete" data-action="review">x</button></form>',
  "[x](javascript:alert(1))",
  "[x](&#106;avascript:alert(1))",
  "[x](data:image/png;base64,AAAA)",
  "[x](/auth/sign-out) [y](//example.com) [z](https:auth/sign-out)",
  '[x](https://example.com/"onfocus="alert(1) "a\\" onclick=\\"b")',
  '<a href="jav&#x09;ascript:alert(1)">x</a>',
  '<p><a href="https://example.com/&quot;&gt;<b>">x</a></p>',
  '<p><a href="https://a.example"><a href="https://b.example">x</a></a></p>',
  '[<a href="https://b.example">x</a>](https://a.example)',
  "[![x](https://b.example/x.png) <https://c.example>](https://a.example)",
  "![x](https://example.com/seen.png)",
  '```"><script>\n</code></pre><script>\n```',
  "</details></div></main>",
  "<details><summary></details>",
  "<details>\n\n> </details>\n\n- <details>",
  "<!--><script>alert(1)</script>-->",
  "<scr<!-- -->ipt>alert(1)</script>",
  "&lt;script&gt; <b>&#60;script&#62;</b>",
  "a\u202eb\0 &#x202e; [\u2066x](https://example.com/\u202e)",
  `[a]: https://example.com/${"x".repeat(9000)}\n\n${"[a] ".repeat(9000)}`,
  `${"|a".repeat(200)}\n${"|-".repeat(200)}\n${"|b\n".repeat(200)}`,
  `${">".repeat(9000)} x`,
  "<details>".repeat(5000),
];

test.each(HOSTILE.map((text) => [JSON.stringify(text.slice(0, 50)), text]))("%s stays text", (_, text) => {
  expectSafe(text);
});

test("any mixture of Markdown and HTML gives only known tags, all closed", () => {
  const piece = fc.oneof(
    fc.constantFrom(..."\n \n\n [ ] ( ) ![ ]( * ** ~~ ` ``` < > | \" ' & \\ <!-- -->".split(" ")),
    fc.constantFrom(" ", "- ", "1. ", "> ", "# ", "- [x] ", "\n|-|-:|\n", "https://example.com/", "</a>"),
    fc.constantFrom("<details>", "</details>", "<summary>", "</summary>", "<p>", '<a href="http://a.b">'),
    fc.constantFrom(...HOSTILE.filter((text) => text.length < 200)),
    fc.string({ unit: "binary", maxLength: 3 }),
  );
  const texts = fc.array(piece, { maxLength: 25, size: "max" }).map((pieces) => pieces.join(""));
  fc.assert(fc.property(texts, expectSafe), { seed: 1, numRuns: 1000 });
});

const link = (href, label) => `<a href="${href}" rel="noreferrer nofollow">${label}</a>`;

test.each([
  ["**a** `<b>`\nList<String>", "<p><strong>a</strong> <code>&lt;b&gt;</code><br>List&lt;String&gt;</p>"],
  ["# Title<!-- hint -->", '<p class="heading">Title</p>'],
  ["```suggestion\na();\n```", '<pre class="suggested"><code>a();</code></pre>'],
  ["<details><summary>Log</summary>\n\nText", "<details><summary>Log</summary><p>Text</p></details>"],
  ["![Chart](https://example.com/a.png)", link("https://example.com/a.png", "Picture: Chart")],
  ["[docs](https://github.com@example.com)", `${link("https://example.com/", "docs")} <small`],
  ["[https://github.com/a](https://example.com/b)", "(https://example.com/b)</small>"],
  ["[guide](docs/a.md)", "<p>guide (docs/a.md)</p>"],
])("%j is shown for what it is", (text, shown) => expect(html(text)).toContain(shown));

test("text beyond GitHub's own bound is cut, and says so", () => {
  expect(html(`${"a ".repeat(40_000)}end`)).toMatch(/a<\/p><p class="quiet">The rest is too long/);
});
