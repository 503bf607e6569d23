import { expect, test } from "@jest/globals";
import { parsePullUrl, parseRemoteUrl } from "../../src/github/addresses.js";

test.each([
  ["https://github.com/example/project.git", "https://github.com"],
  ["https://user:secret@www.github.com/example/project/", "https://github.com"],
  ["git@GitHub.com:example/project.git", "https://github.com"],
  ["github.com:/example/project", "https://github.com"],
  ["[git@ssh.github.com:443]:example/project", "https://github.com"],
  ["git@github.com.:example/project", "https://github.com"],
  ["git@[::1]:example/project", "https://[::1]"],
  ["ssh://git@ssh.github.com:443/example/project.git", "https://github.com"],
  ["git://github.example.com/example/project", "https://github.example.com"],
  ["http://github.example.com:8080/example/project.git", "http://github.example.com:8080"],
  ["https://github.com@elsewhere.example/example/project", "https://elsewhere.example"],
])("%s is on %s", (url, serverUrl) => {
  expect(parseRemoteUrl(url)).toMatchObject({ serverUrl, owner: "example", repo: "project" });
});

test.each([
  "/srv/example/project.git",
  "file:///example/project",
  "../project",
  "https://host/a/b/c",
  "ext::sh a/b",
  "",
])("'%s' names no repository", (url) => expect(parseRemoteUrl(url)).toBeUndefined());

test("a link to any page of a pull request names it", () => {
  for (const tail of ["", "/files", "#discussion_r1", "?w=1"])
    expect(parsePullUrl(`https://github.com/example/pull/pull/12${tail}`)).toMatchObject({
      repo: "pull",
      number: 12,
    });
  expect(parsePullUrl("https://github.com/example/project/issues/12")).toBeUndefined();
});
