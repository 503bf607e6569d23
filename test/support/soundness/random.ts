import { createHash } from "node:crypto";
import { groupBy } from "../../../src/group-by.js";

/** The same seed gives the same choices. */
export class Random {
  private draws = 0;

  constructor(private readonly seed) {}

  below(limit) {
    return createHash("sha1").update(`${this.seed} ${this.draws++}`).digest().readUInt32BE() % limit;
  }

  pick(items) {
    return items.length > 0 ? items[this.below(items.length)] : undefined;
  }

  /** Picks a kind first, so that rare syntax is tried as often as common syntax. */
  pickByKind(items, kindOf) {
    return this.pick(this.pick([...groupBy(items, kindOf).values()]) ?? []);
  }
}
