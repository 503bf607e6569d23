import { groupBy } from "../../src/group-by.js";
import { git } from "../../test/support/repo.js";
import { Random } from "../../test/support/soundness/random.js";
import { breaksIn } from "./evidence.js";
import { readCommits } from "./history.js";
import { pathspecsOf } from "./languages.js";

const NEWEST_COMMITS = 5000;
/** So many more commits with a break are read than are wanted, for the rare kinds to turn up. */
const SURPLUS = 6;

/** At most one break for each commit. The kinds take turns. */
export async function drawBreaks(clone, { count, seed, languages }) {
  const random = new Random(seed);
  const pathspecs = [...pathspecsOf(languages), ":(exclude,glob)**/vendor/**"];
  const oids = git(clone, "rev-list", "--min-parents=1", "--no-merges", `-n${NEWEST_COMMITS}`, "HEAD")
    .split("\n")
    .filter(Boolean)
    .map((oid) => ({ oid, place: random.below(2 ** 32) }))
    .sort((a, b) => a.place - b.place)
    .map(({ oid }) => oid);
  let pool = [];
  let commits = 0;
  for await (const commit of oids.length > 0 ? readCommits(clone, oids, pathspecs) : []) {
    const hasPath = (path) => git(clone, "ls-tree", commit.oid, "--", path) !== "";
    const kinds = groupBy([...breaksIn({ ...commit, hasPath })], ({ kind }) => kind);
    for (const found of kinds.values()) pool.push({ clone, ...random.pick(found) });
    if (kinds.size > 0 && ++commits === count * SURPLUS) break;
  }
  const drawn = [];
  while (drawn.length < count && pool.length > 0) {
    const drawnOf = (kind) => drawn.filter((other) => other.kind === kind).length;
    const fewest = Math.min(...pool.map(({ kind }) => drawnOf(kind)));
    const next = random.pickByKind(
      pool.filter(({ kind }) => drawnOf(kind) === fewest),
      ({ kind }) => kind,
    );
    drawn.push(next);
    pool = pool.filter(({ commit }) => commit !== next.commit);
  }
  return drawn;
}
