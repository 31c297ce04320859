/** A `var` or `bvar` model estimated on a frame, for analyses that need its parameters rather than its forecasts. */
import { z } from 'zod';
import type { Frame, Transform } from '../../contract/data.ts';
import type { Warning } from '../../contract/result.ts';
import { buildForecastSystem } from '../../econometrics/var/forecast.ts';
import type { Hyperparameters } from '../../econometrics/var/minnesota-prior.ts';
import type { VarParameters } from '../../econometrics/var/parameters.ts';
import { computeFlatPosterior, drawAntitheticPair, getLeastSquaresEstimate } from '../../econometrics/var/posterior.ts';
import type { Matrix } from '../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import { findCommonRows, requireVariation } from '../../series/frame.ts';
import type { ForecastSystem } from '../definition.ts';
import { buildScaledSample } from '../scaled-sample.ts';
import type { VolatilityOptions } from '../volatility.ts';
import { estimateBvar } from './bvar-estimate.ts';
import { bvarOptions } from './bvar-options.ts';
import { validateBvarOptions } from './bvar-validation.ts';
import { varOptions } from './least-squares.ts';
import { computeShockScales, createResidualSource } from './shock-scales.ts';
import { buildSystemSample, type SystemSample } from './system.ts';

export const varModelOptions = z.discriminatedUnion('type', [varOptions, bvarOptions]);
export type VarModelOptions = z.output<typeof varModelOptions>;

export interface VarInputs {
  readonly options: VarModelOptions;
  /** Transformed, with every column of `listVarColumns`. */
  readonly frame: Frame;
  /** The endogenous series, in order. */
  readonly names: readonly string[];
  /** The transformation that a column of the frame has had, which gives a steady-state prior its units. */
  getTransform(name: string): Transform;
  /** The run's options. The model's own `volatility` overrides them. Default: "auto". */
  readonly volatility?: VolatilityOptions;
  /** The period from which `buildForecastSystem` forecasts. Default: the last in which every series is observed. */
  readonly origin?: number;
}

export interface VarEstimate {
  readonly sample: SystemSample;
  /** The frame's row for each row of the residuals. */
  readonly rows: readonly number[];
  /** Least squares with Σ = U′U / (n − k), or the posterior mean. */
  readonly pointEstimate: VarParameters;
  /** A function of `index` and the seed alone, for any index from 0. */
  getDraw(index: number): VarParameters;
  /** Unweighted, with a row for each of `rows`. */
  computeResiduals(parameters: VarParameters): Matrix;
  /** With stochastic volatility: each innovation's standard deviation over that in `pointEstimate`, shaped like the residuals. */
  readonly innovationScales?: Matrix;
  /** Every series from the period after the origin, with the ragged edge and the scales of extreme periods. */
  buildForecastSystem(parameters: VarParameters, horizon: number): ForecastSystem;
  /** At the mode of the hyperparameters, for a conjugate prior. */
  readonly logMarginalLikelihood?: number;
  /** At their mode. A prior that is switched off has no entry. */
  readonly hyperparameters?: Hyperparameters;
  readonly warnings: readonly Warning[];
}

/** The columns that the frame must have. */
export function listVarColumns(options: VarModelOptions, names: readonly string[] = []): string[] {
  return [...new Set([...names, ...options.series, ...(options.type === 'bvar' ? options.exogenous : [])])];
}

/** @throws {AnalysisError} If a series is constant, series are collinear, or an option does not fit them. */
export function estimateVar(inputs: VarInputs, random: Random): VarEstimate {
  const { options, frame, names, getTransform } = inputs;
  for (const name of listVarColumns(options, names)) requireVariation(frame, name);
  if (options.type === 'bvar') validateBvarOptions(options, names);
  const origin = inputs.origin ?? frame.periods[findCommonRows(frame, names).end - 1];
  const volatility: VolatilityOptions = {
    addExtremePeriods: [],
    excludeExtremePeriods: [],
    ...inputs.volatility,
    volatility: options.volatility ?? inputs.volatility?.volatility ?? 'auto',
  };
  const sample = buildSystemSample(
    buildScaledSample({ frames: [frame], origin }, names, volatility),
    options,
    names.length,
  );
  if (options.type === 'bvar') {
    const estimate = estimateBvar({ options, sample, frame, volatility, getTransform }, random);
    return {
      ...estimate,
      sample,
      getDraw: (index) => estimate.drawPair(index)[0],
      buildForecastSystem: (parameters, horizon) =>
        buildForecastSystem(parameters, sample.edge, names.length, estimate.buildTerms(parameters, horizon)),
    };
  }
  const posterior = computeFlatPosterior(sample);
  const pointEstimate = getLeastSquaresEstimate(posterior);
  return {
    ...createResidualSource(sample),
    sample,
    pointEstimate,
    getDraw: (index) => drawAntitheticPair(posterior, random.split(index))[0],
    buildForecastSystem: (parameters, horizon) =>
      buildForecastSystem(parameters, sample.edge, names.length, {
        shockScales: computeShockScales(sample, pointEstimate, horizon),
      }),
    warnings: [],
  };
}
