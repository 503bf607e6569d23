import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { useWorld } from "../support/world.js";
import { commentedScenario } from "./scenario.js";
import { COMMENTS, restoreGitHub, SERVER } from "./stored.js";

const world = useWorld();

test.each(readdirSync(COMMENTS))(
  "an upgrade neither deletes nor reposts the comments in %s",
  async (name) => {
    const state = JSON.parse(readFileSync(join(COMMENTS, name), "utf8").replaceAll(SERVER, world.github.url));
    const repo = commentedScenario();
    const [pull] = restoreGitHub(world.github, repo.dir, state).pulls;
    const idsOf = () => pull.lineComments.map(({ id }) => id);
    const old = idsOf();
    const said = pull.lineComments.map(({ body }) => body).join();
    for (const kind of ["is used", "Replaces lines", "moved here", "Renames", "⚠"])
      expect(said).toContain(kind);

    await world.sync(pull);
    expect([idsOf(), pull.reviews.length]).toEqual([old, 1]);
    expect(await world.sync(pull)).toEqual([]);

    repo.commit("Tax more", { "src/total.js": repo.read("src/total.js").replace(", 0)", ", 1)") });
    await world.push(pull);
    expect([idsOf(), pull.reviews.length]).toEqual([old, 1]);
  },
);
