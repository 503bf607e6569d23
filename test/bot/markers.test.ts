import { expect, test } from "@jest/globals";
import { readMarker, withMarker } from "../../src/bot/markers.js";

const oid = "0123456789abcdef0123456789abcdef01234567";

// These are on GitHub for good. A later format adds cases here; it does not change these.
test.each([
  [
    "summary",
    `{"head":"${oid}","base":"0d6e4079e367","forkPoint":"${oid}","upToReview":17,"said":["a1b2c3d4e5f6:0d6e4079e-2"],"unanchored":["a1b2c3d4e5f6"]}`,
  ],
  ["review", '{"hunks":["a1b2c3d4e5f6:___e4079e"]}'],
  ["hunk", '{"id":"a1b2c3d4e5f6:0d6e4079e","notes":"5f0c2d9e81ab","gone":true}'],
  ["reply", '{"to":4294967297}'],
])("a version 1 %s marker is read whole and written alike", (kind, json) => {
  const body = `<!-- threedot:${kind} v1 ${json} -->\n\nText`;
  expect(readMarker(kind, body)).toEqual(JSON.parse(json));
  expect(withMarker(kind, JSON.parse(json), "Text")).toBe(body);
});

test("a marker counts only at the start, and what it holds is checked", () => {
  expect(readMarker("summary", "`<!-- threedot:summary v1 {} -->`")).toBeUndefined();
  expect(readMarker("summary", '<!-- threedot:summary v9 {"head":"--upload-pack=x","said":7} -->')).toEqual({
    said: [],
    unanchored: [],
  });
  expect(readMarker("summary", "<!-- threedot:summary v1 {damaged} -->")).toBeDefined();
});
