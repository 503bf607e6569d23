import type { Clock } from "./clock.js";

export type State = 'idle' | 'running' | 'done'

export interface Task<Result> {
  name: string;
  run(signal?: AbortSignal): Promise<Result>,
}

enum Priority {
  Low = 1,
  High = 5,
}

export class Runner<Result> {
  private state: State = "idle";

  constructor(private readonly clock: Clock, readonly priority = Priority.Low) {}

  async start(tasks: Task<Result>[]): Promise<Result[]> {
    const results: Result[] = [];
    this.state = "running";
    for (const task of tasks) {
      results.push( await task.run() )
      await this.clock.sleep(1000 / this.priority);
    }
    this.state = "done";
    return results;
  }

  isBusy(): boolean {
    return this.state === "running";
  }
}

export const nameOf = (task: unknown): string => (task as Task<never>).name!;
