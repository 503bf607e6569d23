import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { expect, test } from "@jest/globals";
import { BIN } from "../support/cli.js";
import { PLAIN_GIT, Repo } from "../support/repo.js";

const repo = Repo.create();
repo.commit("Add", { "a.txt": "a\n" });

async function withClosed(closed, args) {
  const child = spawn(process.execPath, [BIN, ...args], { cwd: repo.dir, env: PLAIN_GIT });
  child[closed].destroy();
  const other = text(child[closed === "stdout" ? "stderr" : "stdout"]);
  return { status: (await once(child, "close"))[0], other: await other };
}

test.each(["--help", "--version", "help review", "diff --help", "review main", "diff main...topic"])(
  "threedot %s ends quietly when nobody reads its output",
  async (words) => {
    expect(await withClosed("stdout", words.split(" "))).toEqual({ status: 0, other: "" });
  },
);

test("a mistake keeps its status when nobody reads the message", async () => {
  expect(await withClosed("stderr", ["review", "no-such-branch"])).toEqual({ status: 2, other: "" });
});
