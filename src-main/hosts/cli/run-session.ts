/** Runs in a terminal: progress on standard error, and a clean stop on Ctrl-C. */
import { SingleBar } from 'cli-progress';
import { withWorkspace, type BatchSettings } from '../../application/batch.ts';
import type { Workspace } from '../../application/workspace.ts';
import type { StartedRun } from '../../application/runs/started-run.ts';
import { fromFailure } from '../../contract/errors.ts';
import type { Result } from '../../contract/result.ts';
import { formatCommandHint } from '../../presentation/command-line.ts';
import { formatDuration } from '../../presentation/numbers.ts';
import { Interruption } from './interruption.ts';

export type WaitForResult = (run: Promise<StartedRun>) => Promise<{ id: number; result: Result }>;

const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * @param work Receives the workspace, a function that waits for a run's result, and a function that throws if the user
 * has interrupted, naming the command that continues the work.
 */
export function withRuns<T>(
  settings: BatchSettings,
  work: (workspace: Workspace, waitForResult: WaitForResult, requireNoStop: (command: string) => void) => Promise<T>,
): Promise<T> {
  const bar = new SingleBar({
    stream: process.stderr,
    format: process.stderr.isTTY ? '{bar} {percentage}% {stage}{left}' : '{percentage}% {stage}{left}',
    barsize: 24,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    clearOnComplete: true,
    noTTYOutput: true,
    notTTYSchedule: 10_000,
    gracefulExit: false,
  });
  const notify: BatchSettings['notify'] = (event) => {
    if (event.type === 'state-changed' && bar.isActive) bar.stop();
    if (event.type !== 'progress') return;
    const { fraction, stage, secondsLeft } = event.progress;
    const payload = { stage, left: secondsLeft ? `, about ${formatDuration(secondsLeft)} left` : '' };
    // A run that is over before its time can be estimated needs no bar.
    if (bar.isActive) bar.update(fraction, payload);
    else if (secondsLeft) bar.start(1, fraction, payload);
  };
  return withWorkspace({ ...settings, notify }, async (workspace) => {
    let isInterrupted = false;
    const interrupt = (): void => {
      isInterrupted = true;
      void workspace.interrupt();
    };
    const createInterruption = (command = 'resume'): Interruption =>
      new Interruption(
        settings.project
          ? `Stopped. To go on: ${formatCommandHint([...command.split(' '), '--project', settings.project], process.platform)}`
          : 'Stopped.',
      );
    const waitForResult: WaitForResult = async (run) => {
      const { id, end } = await run.catch((error: unknown) =>
        Promise.reject(isInterrupted ? createInterruption() : error),
      );
      if (isInterrupted) interrupt();
      const outcome = await end;
      if (bar.isActive) bar.stop();
      if (outcome.status === 'done') return { id, result: outcome.result };
      throw outcome.status === 'failed' ? fromFailure(outcome.failure) : createInterruption();
    };
    for (const signal of signals) process.on(signal, interrupt);
    try {
      return await work(workspace, waitForResult, (command) => {
        if (isInterrupted) throw createInterruption(command);
      });
    } finally {
      for (const signal of signals) process.off(signal, interrupt);
    }
  });
}
