import type { Progress } from '../contract/project.ts';
import type { PackedTask } from './job.ts';

/** Measures a run by its tasks' declared costs. Tasks read back from the project count as done, but not as speed. */
export class ProgressMeter {
  #expectedCost = 0;
  #requestedCost = 0;
  #doneCost = 0;
  #computedCost = 0;
  #tasksRequested = 0;
  #tasksDone = 0;
  #tasksFailed = 0;
  #stage = 'Starting';
  readonly #start = performance.now();

  setExpectedCost(total: number): void {
    this.#expectedCost = total;
  }

  addTask(task: PackedTask): void {
    if (this.#tasksRequested++ === this.#tasksDone) this.#stage = task.stage;
    this.#requestedCost += task.cost;
  }

  finish(task: PackedTask, { ok, stored }: { ok: boolean; stored: boolean }): void {
    this.#stage = task.stage;
    this.#doneCost += task.cost;
    this.#tasksDone++;
    if (!ok) this.#tasksFailed++;
    if (!stored) this.#computedCost += task.cost;
  }

  /** Whether all of the expected cost is done, so that only assembling the result should remain. */
  get isComplete(): boolean {
    // Costs may be fractions, whose sum depends on the order in which the tasks finish.
    const isExpectedCostDone = Math.abs(this.#doneCost - this.#expectedCost) <= 1e-9 * this.#expectedCost;
    return isExpectedCostDone && this.#tasksDone === this.#tasksRequested;
  }

  get seconds(): number {
    return (performance.now() - this.#start) / 1000;
  }

  read(): Progress {
    const total = Math.max(this.#expectedCost, this.#requestedCost);
    const { seconds } = this;
    // The first tasks wait for processes to start, which says little about the rest.
    const canEstimate = this.#computedCost > 0 && seconds > (this.#computedCost > total / 30 ? 2 : 20);
    return {
      stage: this.#stage,
      fraction: total === 0 ? 0 : this.isComplete ? 1 : Math.min(1, this.#doneCost / total),
      tasksDone: this.#tasksDone,
      tasksFailed: this.#tasksFailed,
      secondsLeft: canEstimate ? (seconds * Math.max(0, total - this.#doneCost)) / this.#computedCost : null,
    };
  }
}
