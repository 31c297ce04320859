/** Summary sentences and warnings on MCMC convergence. */
import type { Warning } from '../../contract/result.ts';
import {
  convergenceLimits,
  classifyConvergence,
  getWorstDiagnostics,
  type Diagnostics,
} from '../../econometrics/mcmc/convergence.ts';
import { formatList } from '../../presentation/text.ts';

/** Undefined if there is no R-hat, as when the draws do not vary. */
export function formatDiagnostics({ rHat, ess }: Diagnostics): string | undefined {
  if (!Number.isFinite(rHat)) return undefined;
  return `the largest R-hat is ${rHat.toFixed(3)} and the smallest effective sample ${Math.round(ess).toLocaleString('en')}`;
}

/** The convergence status as a sentence, with a warning unless the chains have converged. */
export function describeConvergence(
  names: readonly string[],
  diagnostics: readonly Diagnostics[],
): { sentence: string; warnings: Warning[] } {
  const worst = getWorstDiagnostics(diagnostics);
  const status = classifyConvergence(worst);
  const diagnosticsText = formatDiagnostics(worst) ?? 'some never moved';
  if (status === 'converged') return { sentence: `The chains have converged: ${diagnosticsText}.`, warnings: [] };
  const isRough = status === 'rough';
  const sentence = `The chains have ${isRough ? 'only roughly' : 'not'} converged: ${diagnosticsText}.`;
  const parameterList = formatList(
    names.filter((_, i) => classifyConvergence(diagnostics[i]) === status),
    4,
  );
  const { rHat, ess } = convergenceLimits.converged;
  const advice = `${isRough ? 'Means are a fair guide, but tails are not' : 'Do not rely on the estimates'} for ${parameterList}.`;
  const message = `${sentence} ${advice} Take more draws, until R-hat is at most ${rHat} and each effective sample at least ${ess}.`;
  return { sentence, warnings: [{ code: isRough ? 'chains-short' : 'chains-not-converged', message }] };
}
