import { expect, test } from "@jest/globals";
import { Repo } from "../../support/repo.js";
import { codes, review, warning } from "../../support/report.js";
import { CASES } from "./requirement-cases.js";

test.each(CASES)("finds new code that does not meet a change to $name", async (one) => {
  const {
    type: [typePath, text],
    edit,
    says,
    top,
    use: [usePath, ...uses],
    healthy,
  } = one;
  const repo = Repo.create({ [typePath]: text, "go.mod": "module example.com/m\n" });
  repo.commit("Ask for more", { [typePath]: text.replace(...edit) });
  const branchWith = (name: string, lines: string[]): void => {
    repo.git("switch", "-qc", name, "main");
    repo.commit("Use it", { [usePath]: `${[top, ...lines].join("\n")}\n` });
  };
  branchWith("broken", uses);
  branchWith("healthy", healthy);

  for (const range of ["broken...topic", "topic...broken"]) {
    const told = warning(await review(repo, range), "semantic-conflict").message;
    expect(told).toContain(says);
    const more = Number(/ and (\d+) more/.exec(told)?.[1] ?? 0);
    expect(told.split(`${usePath}:`).length - 1 + more).toBe(uses.length);
  }
  expect(codes(await review(repo, "topic...healthy"))).not.toContain("semantic-conflict");
});
