import { quantileGrid } from '../../../econometrics/forecasting/skewed-predictive.ts';
import { solveExact } from '../../../econometrics/quantile/exact.ts';
import {
  fitLevel,
  fitLevels,
  computeLevelSandwich,
  type LevelFit,
  type Sandwich,
} from '../../../econometrics/quantile/inference.ts';
import { drawMultiplierBootstrap } from '../../../econometrics/quantile/multiplier-bootstrap.ts';
import { solveSmoothed } from '../../../econometrics/quantile/smoothed.ts';
import { unstandardiseCoefficients } from '../../../econometrics/quantile/standardise.ts';
import { computeAmseBandwidth, fitHorowitz, fitOneStep } from '../../../econometrics/quantile/variants.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range } from '../../../numerics/statistics.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import type { Runner } from '../../definition.ts';
import { type QuantileRegressionInputs, isBootstrap } from './inputs.ts';

export interface FittedLevel {
  readonly fit: LevelFit;
  /** Missing where too few rows lie near the fit. */
  readonly sandwich?: Sandwich;
}

function attachSandwich({ problem, dependence }: QuantileRegressionInputs, fit: LevelFit): FittedLevel {
  return { fit, sandwich: catchAnalysisError(() => computeLevelSandwich(problem, fit, dependence)) };
}

function resolveBandwidth(
  { problem, options }: QuantileRegressionInputs,
  tau: number,
): number | 'scaled' | 'paper' | undefined {
  const { bandwidth, kernel } = options;
  return bandwidth === 'amse' ? computeAmseBandwidth(problem, solveSmoothed(problem, { tau, kernel })) : bandwidth;
}

export const quantileFitTask = {
  name: 'fit',
  execute(inputs: QuantileRegressionInputs, { tau }: { tau: number }): FittedLevel {
    const { method, kernel } = inputs.options;
    return attachSandwich(
      inputs,
      fitLevel(inputs.problem, { tau, method, kernel, bandwidth: resolveBandwidth(inputs, tau) }),
    );
  },
};

/** One bandwidth serves the whole process, so that it passes through the first quantile's estimate. */
export const processTask = {
  name: 'process',
  execute(inputs: QuantileRegressionInputs, { bandwidth }: { bandwidth?: number }): FittedLevel[] {
    const { method, kernel } = inputs.options;
    const levels = quantileGrid.filter((tau) => inputs.design.y.length * Math.min(tau, 1 - tau) >= 1);
    return fitLevels(inputs.problem, levels, { method, kernel, bandwidth }).map((fit) => attachSandwich(inputs, fit));
  },
};

export const quantileBootstrapTask = {
  name: 'bootstrap',
  execute: (
    { problem, options }: QuantileRegressionInputs,
    { fit, count }: { fit: LevelFit; count: number },
    random: Random,
  ): Float64Array[] => drawMultiplierBootstrap(problem, fit, { count, multiplier: options.multiplier }, random),
};

export interface AlternativeEstimate {
  readonly estimator: 'exact' | 'smoothed' | 'horowitz' | 'one-step';
  readonly bandwidth?: number;
  /** Missing where the estimator fails. */
  readonly coefficients?: Float64Array;
}

export const sensitivityTask = {
  name: 'sensitivity',
  execute(inputs: QuantileRegressionInputs, { tau }: { tau: number }): AlternativeEstimate[] {
    const { problem, options } = inputs;
    const settings = { tau, kernel: options.kernel };
    const central = solveSmoothed(problem, { ...settings, bandwidth: resolveBandwidth(inputs, tau) });
    const toOriginalUnits = (point?: Float64Array): Float64Array | undefined =>
      point && unstandardiseCoefficients(problem, point);
    const smoothed = [0.25, 0.5, 1, 2].map((multiple): AlternativeEstimate => {
      const bandwidth = multiple * central.bandwidth;
      const point = catchAnalysisError(() => solveSmoothed(problem, { ...settings, bandwidth }, central).point);
      return { estimator: 'smoothed', bandwidth, coefficients: toOriginalUnits(point) };
    });
    return [
      { estimator: 'exact', coefficients: toOriginalUnits(solveExact(problem, tau).point) },
      ...smoothed,
      {
        estimator: 'horowitz',
        bandwidth: central.bandwidth,
        coefficients: toOriginalUnits(fitHorowitz(problem, central)),
      },
      { estimator: 'one-step', coefficients: toOriginalUnits(fitOneStep(problem, central)) },
    ];
  },
};

export async function runBootstrapDraws(
  { problem, options, intervals }: QuantileRegressionInputs,
  fit: LevelFit,
  runner: Runner<QuantileRegressionInputs>,
): Promise<Float64Array[]> {
  if (!isBootstrap(intervals)) return [];
  const blockSize = Math.min(250, Math.max(25, Math.round(2e6 / problem.x.data.length)));
  const blocks = range(0, Math.ceil(options.draws / blockSize) - 1).map((block) => {
    const count = Math.min(blockSize, options.draws - block * blockSize);
    return runner.perform(quantileBootstrapTask, {
      key: `bootstrap ${fit.tau} ${block}`,
      input: { fit, count },
      cost: count / 5,
      stage: 'Bootstrap',
    });
  });
  return (await Promise.all(blocks)).flat();
}
