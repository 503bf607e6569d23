// Runs the repairs that threedot offers on a clone's real pull requests, and compares what git does with what was said.
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { analyze } from "../src/index.js";
import { git, Repo } from "../test/support/repo.js";
import { pullRanges } from "./real-ranges.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { pulls: { type: "string", default: "300" }, most: { type: "string", default: "30" } },
});
if (positionals.length !== 1) {
  console.error("Usage: npm run repairs -- CLONE [--pulls N] [--most N]");
  process.exit(2);
}
const dir = resolve(process.env.INIT_CWD ?? ".", positionals[0]);
const work = new Repo();
git(work.dir, "clone", "--quiet", "--shared", "--no-checkout", dir, ".");
const CAUSES = ["already-merged", "base-rewritten", "closer-base"];
const totals = {};

function sizeSince(base) {
  const rows = work.git("diff", "-M", "--numstat", `${base}...HEAD`).split("\n").filter(Boolean);
  const sum = (column) => rows.reduce((total, row) => total + (Number(row.split("\t")[column]) || 0), 0);
  return `${rows.length} +${sum(0)} −${sum(1)}`;
}

function judge(base, head, { message, fix }) {
  work.git("checkout", "--quiet", "--force", "-B", "repaired", head);
  if (work.shell(fix).status === 0) {
    const sizes = [...message.replaceAll(/(?<=\d),(?=\d)/g, "").matchAll(/(\d+) files?, (\+\d+ −\d+)/g)];
    const kept = !message.includes("will stop") && sizes.at(-1)?.slice(1).join(" ") === sizeSince(base);
    return kept ? "ran to the end with the promised size" : `WRONG: it left ${sizeSince(base)}`;
  }
  const at = work.tryGit("rev-parse", "--verify", "--quiet", "REBASE_HEAD").stdout.slice(0, 7);
  const paths = work.git("diff", "--name-only", "--diff-filter=U").split("\n");
  work.tryGit(at ? "rebase" : "merge", "--abort");
  const [, said = ""] = message.split(`will stop${at ? ` at ${at}` : ""} for`);
  return paths.some((path) => said.includes(`\`${path}\``))
    ? "stopped where it had said"
    : `WRONG: it stopped at ${at} in ${paths}`;
}

let tried = 0;
for (const { label, head, laterBase } of pullRanges(dir, Number(values.pulls))) {
  const { warnings } = await analyze({ repo: dir, range: `${laterBase}...${head}` });
  const offered = warnings.filter(({ code, fix }) => fix && CAUSES.includes(code));
  if (offered.length === 0) continue;
  const verdict = offered.length > 1 ? "WRONG: two repairs" : judge(laterBase, head, offered[0]);
  console.log(`${label} ${offered[0].code}: ${verdict} (${offered[0].fix.at(-1).slice(0, 17)}…)`);
  if (verdict.startsWith("WRONG")) process.exitCode = 1;
  totals[verdict] = (totals[verdict] ?? 0) + 1;
  if (++tried === Number(values.most)) break;
}
for (const [verdict, total] of Object.entries(totals)) console.log(String(total).padStart(5), verdict);
