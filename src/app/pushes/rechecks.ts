import { isLongLived } from "../../analysis/local/surroundings.js";
import { branchesOf, type Checked, stateOf } from "../../bot/checked.js";
import { compute } from "../../bot/compute.js";
import { checkedAfter, type Pushes } from "../../bot/pushes.js";
import { BRANCHES } from "../../bot/scene.js";
import { layersAround } from "../../bot/stack.js";
import { type Outcome, type Reviewed, type SyncOptions, syncPull } from "../../bot/sync.js";
import { type Bot, fetchBranches, withCommits, withMirror } from "../../bot/workspace.js";
import { messageOf, Postponed } from "../../errors.js";
import { hasPullsInto, type Pull } from "../../github/pulls.js";
import { groupBy } from "../../group-by.js";
import type { Job, Task } from "../jobs.js";
import type { Lines, Rechecked } from "../neighbours/lines.js";
import type { Ledger } from "../queue/queue.js";
import type { CheckedStore, PullKey } from "./checked-store.js";
import { sharingSettings, type Survey, type Surveys } from "./surveys.js";

/** Earlier tips for which a push is read. Nearly all pull requests were last checked against the same one. */
const MOST_TIPS = 20;
/** One push can put a hundred branches far behind. Told all at once, they would take a third of the hour's quota. */
const NOTICES = { most: 25, windowMs: 60 * 60_000 };

/**
 * Keeps one repository's pull requests true as their bases move, in three steps of rising cost. Footprints rule out
 * most. The rest are analysed again with no request, and only one whose result differs is synced.
 */
export class Rechecks {
  constructor(
    private readonly bot: Bot,
    private readonly repository: Job["repository"],
    private readonly parts: { checked: CheckedStore; surveys: Surveys; lines: Lines; ledger: Ledger },
  ) {}

  async afterPush(branch: string, recheck: (pull: number) => Promise<void>): Promise<string> {
    const { bot, repository } = this;
    const { checked: store, surveys } = this.parts;
    // Most pushes are to a pull request's own branch, and end here. A stack can outlive its bottom layer.
    if (!isLongLived(branch) && !(await hasPullsInto(bot.client, repository, branch))) return "0 to recheck";
    await surveys.notePush(repository);
    const survey = await surveys.of(bot, repository);
    await store.keepOnly(
      repository.id,
      survey.open.map(({ number }) => number),
    );
    const pulls = await this.lastResults(survey.open.filter((pull) => branchesOf(pull).includes(branch)));
    const pushes = await this.readPushes(survey, branch, pulls).catch((error) => this.passOver(error));

    let count = 0;
    for (const { pull, checked } of pulls) {
      const after =
        pushes && checked && checkedAfter(pushes, checked, { pull, refs: survey.refs! }, survey.recent);
      await (after ? store.put(this.keyOf(pull.number), after) : recheck(pull.number));
      if (!after) count++;
    }
    return `${count} of ${pulls.length} to recheck`;
  }

  /** A layer has come, gone or moved, which changes the others' places and perhaps their trunk. */
  async afterRestack(
    { branch, end }: Task & { kind: "restack" },
    recheck: (pull: number) => Promise<void>,
  ): Promise<string> {
    const { bot, repository } = this;
    const { surveys } = this.parts;
    if (end === "head" && !(await hasPullsInto(bot.client, repository, branch))) return "0 to recheck";
    await surveys.notePush(repository);
    const layers = await this.lastResults(layersAround(branch, (await surveys.of(bot, repository)).open));
    const moved = layers.filter(({ pull, checked }) => checked?.state !== stateOf(pull));
    for (const { pull } of moved) await recheck(pull.number);
    return `${moved.length} of ${layers.length} to recheck`;
  }

  async recheck(
    { pull: number, afterMs: hasWaited }: Task & { kind: "recheck" },
    enqueue: (task: Task) => Promise<void>,
  ): Promise<string> {
    const mustWait = async (): Promise<boolean> => {
      const afterMs = await this.parts.ledger.spend([{ key: `notices:${this.repository.id}`, ...NOTICES }]);
      if (afterMs > 0) await enqueue({ kind: "recheck", pull: number, afterMs });
      return afterMs > 0;
    };
    if (hasWaited && (await mustWait())) return "notice waits";
    const same = await this.ifSame(number).catch((error) => this.passOver(error));
    if (!same || (same.owesNotice && (hasWaited || !(await mustWait()))))
      return this.sync(number, { onlyIfSeen: true });
    // Only now that a notice's job is stored may later pushes start from this one.
    await this.parts.checked.setPosted(this.keyOf(number), same.checked);
    const { lines } = this.parts;
    if (!(await lines.stillHolds(same).catch((error) => this.passOver(error))))
      await lines.compareLater(number);
    return same.owesNotice ? "notice waits" : "unchanged";
  }

  async sync(number: number, options: SyncOptions): Promise<Outcome> {
    const [key, store] = [this.keyOf(number), this.parts.checked];
    const { owner, repo } = this.repository;
    await store.forget(key);
    const onChecked = (checked: Checked): Promise<void> => store.setPosted(key, checked);
    let reviewed: Reviewed | undefined;
    const onReviewed = (now: Reviewed): void => void (reviewed = now);
    const outcome = await syncPull(this.bot, { owner, repo, number }, { ...options, onChecked, onReviewed });
    if (reviewed) await this.parts.lines.afterReview(number, reviewed);
    if (outcome === "not seen") await store.setUnseen(key);
    return outcome;
  }

  forget(number: number): Promise<void> {
    return this.parts.checked.forget(this.keyOf(number));
  }

  /** Those that may have something posted, each with that result if this machine has it. */
  private async lastResults(pulls: Pull[]): Promise<{ pull: Pull; checked?: Checked }[]> {
    const { checked: store } = this.parts;
    const results = [];
    for (const pull of pulls) {
      const key = this.keyOf(pull.number);
      const [isPosted, checked] = await Promise.all([store.posted(key), store.get(key)]);
      if (isPosted === "unseen") continue;
      results.push(checked && (await isPosted?.(checked)) ? { pull, checked } : { pull });
    }
    return results;
  }

  private async readPushes(
    survey: Survey,
    branch: string,
    pulls: { pull: Pull; checked?: Checked }[],
  ): Promise<Pushes | undefined> {
    const pull = pulls.find(({ checked }) => checked)?.pull;
    if (!pull) return undefined;
    const refs = await this.refsOf(survey, pull);
    const oid = refs.get(BRANCHES + branch);
    if (!oid) return undefined;
    const watched = pulls
      .flatMap(({ checked }) => checked?.against ?? [])
      .filter((one) => one.branch === branch && one.watch);
    const tips = [...groupBy(watched, (one) => one.oid)]
      .sort(([, one], [, other]) => other.length - one.length)
      .slice(0, MOST_TIPS)
      .map(([tip]) => tip);
    const base = { name: branch, oid };
    // With no stack, the settings that are read are the branch's own.
    const fetched = { pull: { ...pull, stack: undefined }, refs, base, head: base };
    const bot = sharingSettings(this.bot, survey);
    return withMirror(bot, pull, (mirror) => compute(bot, { mirror, fetched }, "readPushes", tips));
  }

  /** Nothing unless a new analysis says what is posted, but perhaps for a notice. `checked` has the posted result. */
  private async ifSame(
    number: number,
  ): Promise<(Rechecked & { checked: Checked; owesNotice: boolean }) | undefined> {
    const [key, { checked: store, surveys }] = [this.keyOf(number), this.parts];
    const isPosted = await store.posted(key);
    if (typeof isPosted !== "function") return undefined;
    const survey = await surveys.of(this.bot, this.repository);
    const pull = survey.open.find((one) => one.number === number);
    if (!pull) return undefined;
    const refs = await this.refsOf(survey, pull);
    const baseOid = refs.get(BRANCHES + pull.baseBranch);
    if (!baseOid) return undefined;
    const bot = sharingSettings(this.bot, survey);
    const checked = await withCommits(bot, pull, baseOid, ({ mirror, fetched }) =>
      compute(bot, { mirror, fetched: { ...fetched, refs } }, "checkAgain", survey.recent),
    );
    const rechecked = { bot, pull, baseOid, open: survey.open };
    if (await isPosted(checked)) return { ...rechecked, checked, owesNotice: false };
    const last = await store.get(key);
    if (last?.headOid !== checked.headOid || last.pressing !== checked.pressing || !(await isPosted(last)))
      return undefined;
    return { ...rechecked, checked: { ...checked, result: last.result }, owesNotice: true };
  }

  private async refsOf(survey: Survey, pull: Pull): Promise<Map<string, string>> {
    return (survey.refs ??= await fetchBranches(this.bot, pull));
  }

  /** A shortcut that fails leaves the long way, which tells of a failure where it will be seen. */
  private passOver(error: unknown): undefined {
    if (error instanceof Postponed || this.bot.signal?.aborted) throw error;
    this.bot.warn(`Could not tell from git alone what a push has changed. ${messageOf(error)}`);
  }

  private keyOf(number: number): PullKey {
    return { repository: this.repository.id, number };
  }
}
