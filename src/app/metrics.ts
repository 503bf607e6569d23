import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";

export class Metrics {
  readonly registry = new Registry();
  private readonly registers = [this.registry];

  readonly webhooks = new Counter({
    name: "threedot_webhooks_total",
    help: "Webhooks whose jobs were stored.",
    labelNames: ["event"],
    registers: this.registers,
  });

  readonly jobs = new Histogram({
    name: "threedot_job_seconds",
    help: "Attempts at jobs, by how they ended: done, postponed or failed.",
    labelNames: ["kind", "outcome"],
    buckets: [0.25, 0.5, 1, 2.5, 5, 15, 60, 300],
    registers: this.registers,
  });

  readonly abandoned = new Counter({
    name: "threedot_jobs_abandoned_total",
    help: "Jobs that failed for good.",
    registers: this.registers,
  });

  readonly cutShort = new Counter({
    name: "threedot_analyses_cut_short_total",
    help: "Analyses that did not finish, by cause: deadline, memory or died.",
    labelNames: ["cause"],
    registers: this.registers,
  });

  readonly crashes = new Counter({
    name: "threedot_rule_crashes_total",
    help: "Rules that crashed, and so said nothing of a pull request.",
    labelNames: ["rule"],
    registers: this.registers,
  });

  readonly requests = new Counter({
    name: "threedot_github_requests_total",
    help: "Requests to GitHub's API.",
    labelNames: ["method", "status"],
    registers: this.registers,
  });

  constructor(readings: { pending(): Promise<number>; cacheBytes(): Promise<number> }) {
    collectDefaultMetrics({ register: this.registry });
    this.gauge("threedot_jobs_pending", "Jobs waiting, delayed or running.", () => readings.pending());
    this.gauge("threedot_cache_bytes", "Size of the repository cache.", () => readings.cacheBytes());
  }

  private gauge(name: string, help: string, read: () => Promise<number>): void {
    new Gauge({
      name,
      help,
      registers: this.registers,
      async collect() {
        this.set(await read().catch(() => NaN));
      },
    });
  }
}
