import type { RunSummary } from '../contract/project.ts';
import type { RoundStep } from '../contract/round-operations.ts';
import { formatCount } from './text.ts';

/** `Reused 84 of 88 tasks, and computed 4.` Empty for a run that reused none. */
export function formatTaskReuse({ tasks, reusedTasks }: RunSummary): string {
  if (reusedTasks === 0) return '';
  const computed = (tasks - reusedTasks).toLocaleString('en');
  return `Reused ${reusedTasks.toLocaleString('en')} of ${formatCount(tasks, 'task')}, and computed ${computed}.`;
}

/** @param update The run that updates it, if there is one. */
export function formatRoundStep({ state, run }: RoundStep, update: RunSummary | undefined): string {
  switch (state) {
    case 'waiting':
      return 'Waiting.';
    case 'running':
      return 'Updating…';
    case 'updated':
      return run === undefined || !update
        ? 'Computed again.'
        : `Updated as run ${update.id}. ${formatTaskReuse(update)}`.trim();
    case 'unchanged':
      return 'Up to date: the changes do not reach it.';
    case 'failed':
      return 'Could not be updated.';
    case 'skipped':
      return update?.status === 'running'
        ? `Run ${update.id} is updating it already.`
        : 'Not updated: the update was stopped, or something that it depends on failed.';
  }
}
