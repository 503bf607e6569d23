import { readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { settingsJsonSchema } from "../../scripts/settings-schema.js";
import { plainText } from "../../src/phrase.js";
import { parseSettings, parseSettingsFile } from "../../src/settings/parser.js";
import { DEFAULT_SETTINGS } from "../../src/settings/settings.js";
import { ROOT } from "../support/cli.js";

function parse(content) {
  const { settings, problems } = parseSettings(Buffer.from(content));
  return { settings, problems: problems.map(plainText) };
}

const clean = "inline: off\nmax_comments: 3\nignore:\n  labels: [brouillé]\nwarnings:\n  behind: off\n";

test.each([
  ["a byte-order mark", `\ufeff${clean}`],
  ["CRLF", clean.replaceAll("\n", "\r\n")],
  ["UTF-16LE", Buffer.from(`\ufeff${clean}`, "utf16le")],
  ["UTF-16BE", Buffer.from(`\ufeff${clean}`, "utf16le").swap16()],
  ["UTF-16 with no mark", Buffer.from(clean, "utf16le")],
])("a file with %s reads like a clean one", (_, content) => {
  const settings = {
    ...DEFAULT_SETTINGS,
    inline: "off",
    max_comments: 3,
    ignore: { authors: [], labels: ["brouillé"] },
    warnings: { behind: "off" },
  };
  expect(parse(content)).toEqual({ settings, problems: [] });
});

test.each(["", "# nothing yet\n", "warnings:\n  # behind: off\ngenerated:\n"])(
  "%j means the defaults",
  (content) => {
    expect(parse(content)).toEqual({ settings: DEFAULT_SETTINGS, problems: [] });
  },
);

test.each([
  ["max_coments: 3", "Unknown key `max_coments`"],
  ["max_comments: many", '`max_comments` must be a whole number from 0 to 100, not `"many"`'],
  ["max_comments: -1", "`max_comments` must be a whole number"],
  ["fail_on: sometimes", "`fail_on` must be one of error, warning, never"],
  ["generated: [a, 1, 2]", "`generated` must be a list of strings"],
  ["ignore: { author: [x] }", "Unknown key `ignore.author`"],
  ["warnings: { behind: loud }", "`warnings.behind` must be one of"],
  ["warnings: [behind]", "`warnings` must be a mapping"],
  ["generated: *.snap", 'Quote the glob or name on line 2, as in `["*.snap"]`'],
  ["generated:\n  - a\n  - **/gen/*.js", 'on line 4, as in `"**/gen/*.js"`'],
  ["generated: [a, !keep]", 'as in `"!keep"`'],
  ["generated:\n  - !read me.txt", "Quote the glob or name on line 3"],
  ["generated:\n  - [ab]", "Put quotes around each."],
  ["ignore:\n  labels:\n    - status: wip", "Put quotes around each."],
  ...["[a]", "a/b/c", "https://github.com/a/b", "a:b.json", "..", "a/.", "a/..:b.yml", "a:../b.yml"].map(
    (value) => [`_extends: ${value}`, "`_extends` must be written as"],
  ),
])("%s is named, and the other keys still apply", (line, problem) => {
  const { settings, problems } = parse(`inline: notable\n${line}\n`);
  expect(problems).toEqual([expect.stringContaining(problem)]);
  expect(settings).toEqual({ ...DEFAULT_SETTINGS, inline: "notable" });
});

test("a label in a legacy code page is named, not misread", () => {
  expect(parse(Buffer.from(clean, "latin1")).problems).toEqual(["`ignore.labels` must be saved as UTF-8."]);
});

test.each([
  ["inline: [", "not valid YAML"],
  ["inline: all\ninline: off", "not valid YAML"],
  ["a: &a [*a]", "not valid YAML"],
  ["- inline", "must be a mapping"],
])("%j is named, and the defaults apply", (content, problem) => {
  expect(parse(content)).toEqual({
    settings: DEFAULT_SETTINGS,
    problems: [expect.stringContaining(problem)],
  });
});

test.each([
  ["generated:\n  - [a].js", '"[a].js"'],
  ["generated: [a].js", '["[a].js"]'],
  ["generated: [[a].js]", '"[a].js"'],
  ["generated: [[a].js, b]", '"[a].js"'],
  ["generated:\n  - {a,b}.js", '"{a,b}.js"'],
  ["generated: [a, src/*.{js,ts}]", '"src/*.{js,ts}"'],
  ["generated:\n  - @types/", '"@types/"'],
  ["ignore: {authors: [dependabot[bot]]}", '"dependabot[bot]"'],
])("%j, which is not YAML, gets the hint %s", (content, quoted) => {
  expect(parse(content).problems).toEqual([expect.stringContaining(`as in \`${quoted}\``)]);
});

test("a real alias still works", () => {
  expect(parse("ignore: { authors: &both [x], labels: *both }")).toMatchObject({
    settings: { ignore: { authors: ["x"], labels: ["x"] } },
    problems: [],
  });
});

test.each([
  "hunter2",
  "hunter2: 1",
  "ignore: { hunter2: 1 }",
  "inline: hunter2",
  "inline: |hunter2",
  "*hunter2",
  "generated: !hunter2",
  "generated: [a].hunter2",
  "_extends: hunter2/a/b",
])("the problem with %j can be told without quoting it", (content) => {
  const { problems } = parseSettingsFile(Buffer.from(content), { quote: false });
  expect(problems.map(plainText)).toEqual([expect.not.stringContaining("hunter2")]);
});

test("the shipped JSON Schema is the validator's; `npm run schema` rewrites it", () => {
  expect(readFileSync(`${ROOT}settings.schema.json`, "utf8")).toBe(settingsJsonSchema());
});
