/** The wording of pruning, for the window and the command line. */
import type { PruningOutcome, PruningPlan } from '../contract/round-operations.ts';
import { formatCount } from './text.ts';

/** Below this, the estimate is within the rounding of the file to whole pages. */
const minFreedBytes = 50_000;

function formatFileSize(bytes: number): string {
  return bytes < 999_500 ? `${Math.round(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(bytes < 1e8 ? 1 : 0)} MB`;
}

export function isWorthPruning({ runs, freedBytes }: PruningPlan): boolean {
  return runs.length > 0 || freedBytes >= minFreedBytes;
}

export function formatPruningPlan(plan: PruningPlan): string {
  const { runs, freedBytes, fileBytes } = plan;
  if (!isWorthPruning(plan)) return `There is nothing to prune. The project takes ${formatFileSize(fileBytes)}.`;
  const removal = runs.length > 0 ? `removes ${formatCount(runs.length, 'old run')} and` : 'removes no run, but';
  return `Pruning ${removal} frees about ${formatFileSize(freedBytes)} of the project's ${formatFileSize(fileBytes)}.`;
}

export function formatPruningOutcome({ removedRuns, fileBytesBefore, fileBytes }: PruningOutcome): string {
  const removal = removedRuns.length > 0 ? `Removed ${formatCount(removedRuns.length, 'old run')}. ` : '';
  return `${removal}The project went from ${formatFileSize(fileBytesBefore)} to ${formatFileSize(fileBytes)}.`;
}
