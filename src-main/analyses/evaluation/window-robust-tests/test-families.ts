/** The tests over all windows and the ordinary test at one, with their critical values. */
import { computeUpperCriticalValue } from '../../../econometrics/evaluation/robust/step-down.ts';
import type { Limit, LimitDraws } from '../../../econometrics/evaluation/robust/window-limits.ts';
import type { WindowOutcome } from '../../../econometrics/evaluation/robust/window-sweep.ts';
import { computeUpperTailPValue } from '../../../econometrics/regression/bootstrap.ts';
import {
  chiSquareTail,
  gammaQuantile,
  normalCdf,
  normalQuantile,
  twoSidedNormalPValue,
} from '../../../numerics/distributions/distributions.ts';
import { mean } from '../../../numerics/statistics.ts';

export const significanceLevels = [0.1, 0.05, 0.01];

export interface WindowTestResult {
  readonly statistic: number;
  /** At `levels`. */
  readonly criticalValues: readonly number[];
  readonly pValue: number;
}

export interface WindowTestFamily {
  readonly label: string;
  readonly limit: Limit;
  /** By window, with its sign. */
  readonly path: readonly number[];
  readonly sup: WindowTestResult;
  readonly average: WindowTestResult;
  readonly best: WindowOutcome;
}

function buildSimulatedTest(statistic: number, simulated: Float64Array): WindowTestResult {
  return {
    statistic,
    criticalValues: significanceLevels.map((level) => computeUpperCriticalValue(simulated, level)),
    pValue: computeUpperTailPValue(statistic, simulated),
  };
}

export function buildWindowTestFamily(
  limit: Limit,
  outcomes: readonly WindowOutcome[],
  draws: LimitDraws,
): WindowTestFamily {
  const isEncNew = limit.process.startsWith('enc-new');
  const path = outcomes.map(({ statistic, encNew }) => (isEncNew ? Number(encNew) : statistic));
  const sizes = limit.process === 'absolute' ? path.map(Math.abs) : path;
  const best = sizes.reduce((leader, size, i) => (size > sizes[leader] ? i : leader), 0);
  const label = isEncNew ? 'ENC-NEW' : { absolute: 'Diebold–Mariano', signed: 'Clark–West' }[limit.process as string];
  return {
    label: label ?? 'Wald',
    limit,
    path,
    sup: buildSimulatedTest(sizes[best], draws.sup),
    average: buildSimulatedTest(mean(sizes), draws.average),
    best: outcomes[best],
  };
}

/** The ordinary critical value, for one window chosen in advance. */
export function computeSingleWindowCriticalValue({ process, dimension }: Limit, level: number): number {
  if (process === 'wald') return gammaQuantile(1 - level, dimension / 2, 0.5);
  return normalQuantile(1 - (process === 'absolute' ? level / 2 : level));
}

/** What the ordinary statistic is multiplied by, to put it on the scale of the whole sample. */
export function computeWindowScale({ process }: Limit, { count }: WindowOutcome, sampleSize: number): number {
  return (count / sampleSize) ** (process === 'wald' ? 1 : 0.5);
}

/** @param signFlipDraws Of this window's statistic. Without them the test is the asymptotic one. */
export function testSingleWindow(
  limit: Limit,
  outcome: WindowOutcome,
  sampleSize: number,
  signFlipDraws?: Float64Array,
): WindowTestResult & { window: number } {
  const scale = computeWindowScale(limit, outcome, sampleSize);
  const statistic = outcome.statistic / scale;
  if (signFlipDraws) {
    const test = buildSimulatedTest(
      limit.process === 'absolute' ? Math.abs(statistic) : statistic,
      signFlipDraws.map((draw) => draw / scale),
    );
    return { ...test, statistic, window: outcome.window };
  }
  const normal = limit.process === 'absolute' ? twoSidedNormalPValue(statistic) : normalCdf(-statistic);
  return {
    window: outcome.window,
    statistic,
    criticalValues: significanceLevels.map((level) => computeSingleWindowCriticalValue(limit, level)),
    pValue: limit.process === 'wald' ? chiSquareTail(statistic, limit.dimension) : normal,
  };
}
