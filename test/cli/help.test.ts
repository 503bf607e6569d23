import { expect, test } from "@jest/globals";
import { ROOT, threedot } from "../support/cli.js";

test("every command's help has an example of that command", async () => {
  const [, listing] = (await threedot(ROOT, ["--help"])).stdout.split("Commands:");
  const names = listing.match(/(?<=^ {2})(?!help|threedot)\w+/gm);
  expect(names).toEqual(expect.arrayContaining(["review", "pr", "comments", "doctor", "browse"]));
  for (const name of names)
    expect((await threedot(ROOT, [name, "--help"])).stdout).toMatch(
      new RegExp(`Examples?:\n  threedot ${name}\\b`),
    );
});

test("registering the commands loads nothing that talks to GitHub", async () => {
  const { stderr } = await threedot(ROOT, ["--version"], { env: { NODE_DEBUG: "esm" } });
  expect(stderr).toContain("node_modules/commander");
  expect(stderr.match(/node_modules\/(@octokit|zod|probot)|dist\/(github|bot|app)\//g)).toBeNull();
});
