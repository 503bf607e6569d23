import type { KnownFootprint } from "../../analysis/neighbours/index.js";
import { compute } from "../../bot/compute.js";
import { type Look, lookBeside, readSummary, takesPart } from "../../bot/neighbours/look.js";
import { ALONE, type Entry, writeBeside } from "../../bot/neighbours/record.js";
import type { Reviewed } from "../../bot/sync.js";
import { type Bot, withCommits } from "../../bot/workspace.js";
import { Conversation } from "../../github/conversation.js";
import { getPull, type Pull, type PullAddress } from "../../github/pulls.js";
import type { Job, Task } from "../jobs.js";
import type { CheckedStore } from "../pushes/checked-store.js";
import type { Ledger } from "../queue/queue.js";
import { Notes, NOTHING, stampOf, UNKNOWN } from "./notes.js";

/** If GitHub's list keeps disagreeing with its answer for one pull request, the jobs must still end. */
const SECOND_LOOKS = { most: 3, windowMs: 60 * 60_000 };

/** A pull request whose base has moved, with what the push's survey knows. */
export interface Rechecked {
  bot: Bot;
  pull: Pull;
  baseOid: string;
  open: Pull[];
}

/** All of another pull request that a comparison rests on. */
const stateOf = (pull: Pull): number =>
  stampOf([takesPart(pull), pull.baseBranch, pull.headOid, pull.labels.toSorted()]);

/**
 * Keeps the "Beside it" lines of one repository true. A comparison writes only its own summary, and sends each
 * neighbour its side of the line as a job in that one's lane. Such a job compares nothing and tells nobody else.
 */
export class Lines {
  private readonly notes: Notes;

  constructor(
    private readonly bot: Bot,
    private readonly repository: Job["repository"],
    private readonly enqueue: (task: Task) => Promise<void>,
    private readonly parts: { ledger: Ledger; checked: CheckedStore },
  ) {
    this.notes = new Notes(parts.ledger, repository.id);
  }

  async afterReview(pull: number, { mayHaveNeighbours, line }: Reviewed): Promise<void> {
    const involved = this.notes.involved(pull);
    const isInvolved = Boolean(line || (await involved.get()));
    if (!isInvolved) await involved.set(NOTHING);
    if (isInvolved || mayHaveNeighbours) await this.compareLater(pull);
  }

  /** A push to the base that leaves a summary as it was may have settled its line. This asks GitHub nothing. */
  async stillHolds({ bot, pull, baseOid, open }: Rechecked): Promise<boolean> {
    const count = await this.notes.involved(pull.number).get();
    if (!count) return count === NOTHING;
    const stamps = await Promise.all(open.map(({ number }) => this.notes.shown(pull.number, number).get()));
    const others = open.filter((_, at) => stamps[at]);
    if (others.length !== count) return false;
    const request = { others, isCut: false, footprints: await this.footprintsOf([pull, ...others]) };
    const { entries } = await withCommits(bot, pull, baseOid, (workspace) =>
      compute(bot, workspace, "compareNeighbours", request),
    );
    return entries.length === count && entries.every((entry) => stamps.includes(stampOf(entry)));
  }

  compareLater(pull: number): Promise<void> {
    return this.enqueue({ kind: "neighbours", pull });
  }

  async isInvolved(pull: number): Promise<boolean> {
    return (await this.notes.involved(pull).get()) !== NOTHING;
  }

  async compare(number: number): Promise<string> {
    const { bot, notes } = this;
    const look = await lookBeside(bot, this.addressOf(number), (pulls) => this.footprintsOf(pulls));
    const { pull, compared } = look;
    if (pull.repository.archived) return "archived";
    await this.keepFootprints(look);

    const summary = await readSummary(bot, pull);
    const named = (summary?.marker.beside?.entries ?? []).map((entry) => entry.pull);
    // The others first: once it is rewritten, the summary no longer says who they were.
    const told = await this.tellOthers(look, named);
    await writeBeside(new Conversation(bot.client, pull), pull, summary, compared);
    const entries = new Map(compared.entries.map((entry) => [entry.pull, entry]));
    for (const other of new Set([...named, ...entries.keys()]))
      await notes.shown(number, other).set(stampOf(entries.get(other) ?? null));
    await notes.involved(number).set(entries.size);
    return `${entries.size} found, ${told} to tell`;
  }

  /** Puts in what another's comparison has found, or takes that one out. */
  async hear({ pull: number, about, entry, state }: Task & { kind: "neighbour" }): Promise<string> {
    const { bot, notes } = this;
    const [stamp, shown] = [stampOf(entry), notes.shown(number, about)];
    // In this order, a later comparison either stops this job or sees that it must send another.
    await shown.set(UNKNOWN);
    if (((await notes.wanted(number, about).get()) ?? stamp) !== stamp) return "superseded";
    const pull = await getPull(bot.client, this.addressOf(number));
    if (state !== null && state !== stateOf(pull)) {
      const budget = { key: `second-looks:${this.repository.id}:${about}:${state}`, ...SECOND_LOOKS };
      if ((await this.parts.ledger.spend([budget])) === 0) await this.compareLater(about);
      return "outdated";
    }

    // Even if it has no summary to say so.
    if (entry) await notes.involved(number).set(1);
    const summary = await readSummary(bot, pull);
    const { entries, partial } = summary?.marker.beside ?? ALONE;
    const beside = {
      entries: [...entries.filter((one) => one.pull !== about), ...(entry ? [entry] : [])],
      partial,
    };
    const isWritten = await writeBeside(new Conversation(bot.client, pull), pull, summary, beside);
    await shown.set(stamp);
    if (summary && !pull.locked) await notes.involved(number).set(beside.entries.length);
    return isWritten ? "written" : "unchanged";
  }

  private async tellOthers({ pull, active, compared }: Look, named: number[]): Promise<number> {
    const { notes } = this;
    const about = pull.number;
    const mirrored = new Map(compared.entries.map((entry, at) => [entry.pull, compared.mirrored[at]!]));
    const others = new Set([...named, ...mirrored.keys()]);
    // One that has no summary, or a locked one, has no record of those that name it.
    const naming = await Promise.all(active.map(({ number }) => notes.shown(number, about).get()));
    for (const [at, { number }] of active.entries()) if (naming[at]) others.add(number);

    let told = 0;
    for (const other of others) {
      const entry: Entry | null = mirrored.get(other) ?? null;
      await notes.wanted(other, about).set(stampOf(entry));
      if ((await notes.shown(other, about).get()) === stampOf(entry)) continue;
      const seen = takesPart(pull) ? active.find(({ number }) => number === other) : undefined;
      await this.enqueue({
        kind: "neighbour",
        pull: other,
        about,
        entry,
        state: seen ? stateOf(seen) : null,
      });
      told++;
    }
    return told;
  }

  private async footprintsOf(pulls: Pull[]): Promise<KnownFootprint[]> {
    const known: KnownFootprint[] = [];
    for (const { number, headOid } of pulls)
      known.push(
        ...(await this.parts.checked.footprints({ repository: this.repository.id, number }, headOid)),
      );
    return known;
  }

  private async keepFootprints({ active, compared }: Look): Promise<void> {
    const byTip = new Map(compared.footprints.map((made) => [made.tip, made]));
    for (const { number, headOid } of active) {
      const made = byTip.get(headOid);
      if (made) await this.parts.checked.putFootprint({ repository: this.repository.id, number }, made);
    }
  }

  private addressOf(number: number): PullAddress {
    const { owner, repo } = this.repository;
    return { owner, repo, number };
  }
}
