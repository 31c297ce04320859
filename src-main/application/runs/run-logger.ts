import type { Log } from '../log.ts';
import type { Workspace } from '../workspace.ts';

/** Writes to the log when each long run of a project begins and how it ends. */
export class RunLogger {
  readonly #workspace: Workspace;
  readonly #log: Log;
  /** Start times, by run id. */
  readonly #startTimes = new Map<number, number>();

  constructor(workspace: Workspace, log: Log) {
    this.#workspace = workspace;
    this.#log = log;
  }

  /** Call it whenever a run may have begun or ended. */
  update(): void {
    const runningIds = Object.keys(this.#workspace.getProgress()).map(Number);
    for (const id of runningIds.filter((each) => !this.#startTimes.has(each))) {
      this.#startTimes.set(id, performance.now());
      this.#logRun(id, '');
    }
    for (const [id, startTime] of this.#startTimes) {
      if (runningIds.includes(id)) continue;
      this.#startTimes.delete(id);
      this.#logRun(id, ` after ${((performance.now() - startTime) / 1000).toFixed(1)} s`);
    }
  }

  #logRun(id: number, duration: string): void {
    try {
      const { analysis, status, failure } = this.#workspace.project.runs.getSummary(id);
      const line = `Run ${id} (${analysis}) ${status}${duration}`;
      if (failure) this.#log.writeFailure(line, failure);
      else this.#log.write(line);
    } catch {
      this.#log.write(`Run ${id} withdrawn${duration}`);
    }
  }
}
