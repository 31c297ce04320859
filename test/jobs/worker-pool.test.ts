import { expect, onTestFinished, test, vi } from 'vitest';
import type { Job } from '../../src-main/jobs/job.ts';
import { JobService } from '../../src-main/jobs/service.ts';

const doNothing = () => undefined;

/** Returns the run's mock processes in order of launch, the coordinator first. */
function startRun(workers: number) {
  const processes: any[] = [];
  const service = new JobService((listeners) => {
    const child = { ...listeners, send: vi.fn(), kill: vi.fn() };
    processes.push(child);
    return child;
  }, workers);
  service.execute({} as Job, { onStart: doNothing, loadTask: doNothing, saveTask: doNothing, onProgress: doNothing });
  return processes;
}

test.for([
  { seconds: 1, ended: false },
  { seconds: 60, ended: true },
])('after $seconds s of tasks, the worker has ended before the result is assembled: $ended', ({ seconds, ended }) => {
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  onTestFinished(() => clock.mockRestore());
  const processes = startRun(1);
  const perform = (key: string) => {
    processes[0].onMessage({ type: 'order', task: { task: 'segment', key, cost: 1, stage: 'Sampling' } });
    processes[1].onMessage({ type: 'executed', outcome: { ok: true, output: new Uint8Array() } });
    return processes.map(({ kill }) => kill.mock.calls.length > 0);
  };
  processes[0].onMessage({ type: 'expect-cost', total: 2 });
  clock.mockReturnValue(1000 * seconds);
  expect(perform('first')).toEqual([false, false]);
  expect(perform('last')).toEqual([false, ended]);
});

test("a second worker starts beside a run's lone first task, and takes the next", () => {
  const processes = startRun(2);
  const order = (key: string) => {
    processes[0].onMessage({ type: 'order', task: { task: 'segment', key, cost: 1, stage: 'Sampling' } });
    return processes.slice(1).map(({ send }) => send.mock.calls.length);
  };
  expect(order('first')).toEqual([1, 0]);
  expect(order('second')).toEqual([1, 1]);
});
