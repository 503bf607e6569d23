import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, expect, test } from "@jest/globals";
import { Postponed } from "../../src/errors.js";
import { until } from "../support/app.js";

const entry = (key, fields = {}) => ({
  key,
  lane: key,
  installation: 1,
  repository: 1,
  background: false,
  delayMs: 0,
  payload: key,
  ...fields,
});

/** What every back end must do. `newStore` gives a function that opens queues on one empty store. */
export function queueContract(newStore) {
  let opened = [];
  const errors = [];

  async function setUp(options = {}) {
    const openQueue = await newStore();
    const open = async () => {
      opened.push(
        await openQueue({
          concurrency: 4,
          leaseMs: 5000,
          attempts: 3,
          backoffMs: 40,
          onError: (error) => errors.push(error),
          ...options,
        }),
      );
      return opened.at(-1);
    };
    return { queue: await open(), open };
  }

  function start(queue, run = async () => undefined) {
    const seen = { runs: [], abandoned: [] };
    queue.start({
      run: (payload, signal) => (seen.runs.push(payload), run(payload, signal)),
      isWorthRetrying: (error) => error.message !== "Permanent",
      giveUp: async (payload, error) => void seen.abandoned.push(`${payload}: ${error.message}`),
    });
    return seen;
  }

  function gate() {
    let open;
    const passed = new Promise((resolve) => (open = resolve));
    return { open, passed };
  }

  const drained = (queue) => until(async () => (await queue.pending()) === 0, "the queue to drain");
  const untilStopped = (_, signal) =>
    new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
  const close = (queue, graceMs = 0) => (
    (opened = opened.filter((other) => other !== queue)),
    queue.close(graceMs)
  );

  afterEach(async () => {
    await Promise.all(opened.map((queue) => close(queue)));
    expect(errors.splice(0)).toEqual([]);
  });

  test("a stored job outlives its process", async () => {
    const { queue, open } = await setUp();
    await queue.add(entry("a"));
    await close(queue);
    const next = await open();
    expect(await next.pending()).toBe(1);
    const { runs } = start(next);
    await drained(next);
    expect(runs).toEqual(["a"]);
  });

  test("a burst is one run, and events during it are exactly one more", async () => {
    const { queue } = await setUp();
    const burst = () => Promise.all(Array.from({ length: 10 }, () => queue.add(entry("a"))));
    const { open, passed } = gate();
    await burst();
    const { runs } = start(queue, () => passed);
    await until(() => runs.length === 1);
    await burst();
    expect(await queue.pending()).toBeGreaterThan(0);
    open();
    await drained(queue);
    expect(runs).toEqual(["a", "a"]);
  });

  test("an event during a run that fails for good is not lost", async () => {
    const { queue } = await setUp();
    const { runs } = start(queue, async () => {
      if (runs.length > 1) return;
      await queue.add(entry("a"));
      throw new Error("Permanent");
    });
    await queue.add(entry("a"));
    await drained(queue);
    expect(runs).toEqual(["a", "a"]);
  });

  test("jobs in one lane never overlap, even in two processes", async () => {
    const { queue, open } = await setUp();
    const overlaps = [];
    let running = 0;
    const run = async () => {
      overlaps.push(running++);
      await sleep(30);
      running--;
    };
    for (const worker of [queue, await open()]) start(worker, run);
    await Promise.all(["a", "b", "c", "d", "e"].map((key) => queue.add(entry(key, { lane: "one" }))));
    await drained(queue);
    expect(overlaps).toEqual([0, 0, 0, 0, 0]);
  });

  test("a failure is retried with growing waits and then given up, and waiting costs no attempt", async () => {
    const { queue } = await setUp();
    const times = [];
    let postponements = 0;
    const { abandoned } = start(queue, async (payload) => {
      if (payload === "waits" && postponements++ < 5) throw new Postponed(1, "Later.");
      if (payload === "fails") times.push(Date.now());
      if (payload !== "waits") throw new Error(payload === "fails" ? "Passing" : "Permanent");
    });
    for (const key of ["fails", "refused", "waits"]) await queue.add(entry(key));
    await drained(queue);
    expect([abandoned.sort(), times.length, postponements]).toEqual([
      ["fails: Passing", "refused: Permanent"],
      3,
      6,
    ]);
    expect(times[2] - times[1]).toBeGreaterThanOrEqual(60);
  });

  test("a job whose failure cannot be reported yet gets a new round of attempts", async () => {
    const { queue } = await setUp({ attempts: 2 });
    const events = [];
    queue.start({
      run: () => (events.push("run"), Promise.reject(new Error("Passing"))),
      isWorthRetrying: () => true,
      async giveUp() {
        if (events.push("give up") === 3) throw new Postponed(1, "Outage.");
      },
    });
    await queue.add(entry("a"));
    await drained(queue);
    expect(events).toEqual(["run", "run", "give up", "run", "run", "give up"]);
  });

  test("a new event cuts a wait short", async () => {
    const { queue } = await setUp();
    const { runs } = start(queue);
    await queue.add(entry("a", { delayMs: 3_600_000 }));
    expect([await queue.pending(), runs]).toEqual([1, []]);
    await queue.add(entry("a"));
    await drained(queue);
    expect(runs).toEqual(["a"]);
  });

  test("so does one that came during the run that asked for the wait, but only once", async () => {
    const { queue } = await setUp();
    const { runs } = start(queue, async () => {
      if (runs.length === 1) await queue.add(entry("a"));
      throw new Postponed(3_600_000, "Outage.");
    });
    await queue.add(entry("a"));
    await until(() => runs.length > 1, "the second run", 10_000);
    await sleep(300);
    expect([runs, await queue.pending()]).toEqual([["a", "a"], 1]);
  });

  test("a backlog does not starve another repository or installation, and background work is last", async () => {
    const { queue } = await setUp({ concurrency: 1 });
    await queue.add(entry("background", { background: true, installation: 3, repository: 4 }));
    for (let index = 0; index < 30; index++) await queue.add(entry(`busy ${index}`));
    await queue.add(entry("sibling", { repository: 2 }));
    await queue.add(entry("stranger", { installation: 2, repository: 3 }));
    const { runs } = start(queue);
    await drained(queue);
    expect(runs.slice(0, 5)).toEqual(expect.arrayContaining(["sibling", "stranger"]));
    expect(runs.at(-1)).toBe("background");
  });

  test("a job that failed does not wait behind its repository's backlog", async () => {
    const { queue } = await setUp({ concurrency: 1, backoffMs: 1 });
    for (let index = 0; index < 40; index++) await queue.add(entry(`job ${index}`));
    const { runs } = start(queue, async () => {
      if (runs.length === 5) throw new Error("Passing");
      await sleep(20);
    });
    await drained(queue);
    expect(runs.lastIndexOf(runs[4])).toBeLessThan(25);
  });

  test("slow jobs cannot hold every worker", async () => {
    const { queue } = await setUp();
    const { open, passed } = gate();
    const { runs } = start(queue, (payload) => (payload.startsWith("slow") ? passed : Promise.resolve()));
    for (let index = 0; index < 6; index++) await queue.add(entry(`slow ${index}`, { repository: index }));
    await until(() => runs.length >= 3);
    await queue.add(entry("stranger", { installation: 2, repository: 9 }));
    await until(() => runs.includes("stranger"));
    expect(runs).toHaveLength(4);
    open();
    await drained(queue);
  });

  test("a job may run for longer than its lease", async () => {
    const { queue, open } = await setUp({ leaseMs: 1000 });
    const seen = [queue, await open()].map((worker) =>
      start(worker, (_, signal) => sleep(2500, undefined, { signal })),
    );
    await queue.add(entry("a"));
    await drained(queue);
    expect(seen.flatMap(({ runs }) => runs)).toEqual(["a"]);
  });

  test("closing hands back a job that does not finish in time", async () => {
    const { queue, open } = await setUp();
    const first = start(queue, untilStopped);
    await queue.add(entry("a"));
    await until(() => first.runs.length === 1);
    await close(queue, 20);
    const next = await open();
    const second = start(next);
    await drained(next);
    expect([first.abandoned, second.runs]).toEqual([[], ["a"]]);
  });

  test("the ledger is shared, forgets in time, and spends all budgets or none", async () => {
    const { queue, open } = await setUp();
    const { ledger } = await open();
    await queue.ledger.set("lasting", 1.5, 60_000);
    await queue.ledger.set("fleeting", 1, 1);
    await until(async () => (await ledger.get("fleeting")) === undefined);
    expect(await ledger.get("lasting")).toBe(1.5);

    const [small, large] = [1, 2].map((most) => ({ key: `most ${most}`, most, windowMs: 600_000 }));
    const waits = [];
    for (const budgets of [[small, large], [small, large], [large], [large]])
      waits.push(await ledger.spend(budgets));
    expect(waits.map((wait) => Math.round(wait / 600_000))).toEqual([0, 1, 0, 1]);
  });
}
