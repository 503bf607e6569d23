import { Postponed } from "../../errors.js";
import type { Repository } from "../../git/repository.js";
import type { Computation, Order, ResultOf } from "../computations.js";
import type { Services } from "../scene.js";
import { AnalysisProcess } from "./analysis-process.js";
import { type AnalysisLimits, DEFAULT_LIMITS } from "./limits.js";

/** Long enough for the push that answers a first review to find its caches. */
const IDLE_MS = 15 * 60_000;
/** A process that holds more of the cap than this is not used again, or the next pull request would be blamed. */
const REUSABLE_SHARE = 0.5;
/** What an analysis gets that begins while the server is stopping. Nearly all need less. */
const WIND_DOWN_MS = 5000;
/** A stopping server takes jobs until it has answered its last webhook, which is within 5 s. */
const HAND_BACK_MS = 6000;

interface Member {
  process: AnalysisProcess;
  /** The ids of the repositories whose last order it computed. */
  repositories: Set<number>;
  /** Set while it is free. */
  idleTimer?: NodeJS.Timeout | undefined;
}

/** The App's analysis processes. A job uses one at a time, so there are no more than jobs have run at once. */
export class AnalysisPool {
  /** The least recently used is first. */
  private readonly members = new Set<Member>();
  private windingDown = false;

  constructor(private readonly limits: AnalysisLimits) {}

  async compute<Name extends Computation>(
    order: Order<Name>,
    repository: Repository,
    services: Services,
  ): Promise<ResultOf<Name>> {
    repository.git.setup.signal?.throwIfAborted();
    // Counting is the answer of last resort, so limits that were set low do not apply to it.
    const member =
      order.name === "draftCounts"
        ? this.add(atLeastDefault(this.limits))
        : this.take(order.fetched.pull.repository.id);
    const lastCall = this.windingDown ? setTimeout(() => handBack(member), WIND_DOWN_MS) : undefined;
    try {
      return (await member.process.compute(order, repository, services)) as ResultOf<Name>;
    } finally {
      clearTimeout(lastCall);
      this.release(member);
    }
  }

  /** A running analysis has written nothing and may take minutes more, so its job goes back to the queue at once. */
  windDown(): void {
    this.windingDown = true;
    for (const member of this.members) handBack(member);
  }

  async close(): Promise<void> {
    this.windDown();
    await Promise.all([...this.members].map(({ process }) => process.ended));
  }

  private take(repository: number): Member {
    const free = [...this.members].filter(({ process, idleTimer }) => idleTimer && process.alive);
    const member = free.find((one) => one.repositories.has(repository)) ?? free[0] ?? this.add(this.limits);
    for (const { repositories } of this.members) repositories.delete(repository);
    member.repositories.add(repository);
    clearTimeout(member.idleTimer);
    member.idleTimer = undefined;
    return member;
  }

  private add(limits: AnalysisLimits): Member {
    const member: Member = { process: new AnalysisProcess(limits), repositories: new Set() };
    this.members.add(member);
    void member.process.ended.then(() => {
      clearTimeout(member.idleTimer);
      this.members.delete(member);
    });
    return member;
  }

  private release(member: Member): void {
    const { process } = member;
    const { limits } = this;
    if (!process.alive || process.limits !== limits || process.megabytes > limits.megabytes * REUSABLE_SHARE)
      return process.kill();
    this.members.delete(member);
    this.members.add(member);
    member.idleTimer = setTimeout(() => process.kill(), IDLE_MS);
  }
}

function handBack({ process }: Member): void {
  process.kill(new Postponed(HAND_BACK_MS, "The server is stopping."));
}

function atLeastDefault({ seconds, megabytes }: AnalysisLimits): AnalysisLimits {
  return {
    seconds: Math.max(seconds, DEFAULT_LIMITS.seconds),
    megabytes: Math.max(megabytes, DEFAULT_LIMITS.megabytes),
  };
}
