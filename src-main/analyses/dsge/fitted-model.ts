/** A DSGE model with its sample and parameter draws: the input of dsge-history, dsge-forecast and dsge-news. */
import { Likelihood } from '../../econometrics/dsge/estimation/likelihood.ts';
import type { Calibration } from '../../econometrics/dsge/model/calibration.ts';
import type { Model } from '../../econometrics/dsge/model/model.ts';
import { readModel } from '../../econometrics/dsge/model/read-model.ts';
import { createObservedModel } from '../../econometrics/dsge/policy/observed-model.ts';
import { ShockSmoother } from '../../econometrics/dynamics/shock-smoother.ts';
import {
  listFirstOrderWarnings,
  listMeanMismatchWarnings,
  getScaleWarnings,
} from '../../models/dsge/input-warnings.ts';
import { getModelData, prepareSample, type Sample } from '../../models/dsge/sample.ts';
import { estimateShockScales, type ShockScales } from '../../models/dsge/shock-scales.ts';
import type { RunResources } from '../../models/run-resources.ts';
import type { VolatilityOptions } from '../../models/volatility.ts';
import { mean } from '../../numerics/statistics.ts';
import type { SampleContext } from '../dynamics/context.ts';
import { evaluateAtDraw, describeDraws, readDraws, type ParameterDraws } from './parameter-draws.ts';
import type { ReportedQuantity } from './variables-and-shocks.ts';

export interface DsgeFit {
  readonly model: Model;
  readonly sample: Sample;
  readonly scales: ShockScales;
  readonly draws: ParameterDraws;
  /** The smoother at the first draw. Constructing it validates the model against the data. */
  readonly firstSmoother: ShockSmoother;
}

export function createShockSmoother(
  { model, sample, scales }: Pick<DsgeFit, 'model' | 'sample' | 'scales'>,
  calibration: Calibration,
): ShockSmoother {
  return new ShockSmoother(createObservedModel(model, calibration, sample.data, scales), sample.data);
}

export function prepareDsgeFit(
  options: Parameters<typeof prepareSample>[2] &
    Parameters<typeof readDraws>[2] &
    VolatilityOptions & { readonly horizon?: number },
  inputs: RunResources,
): DsgeFit {
  const model = readModel(inputs.model());
  const sample = prepareSample(model, getModelData(model, inputs), options);
  const scales = estimateShockScales(model, sample, options, options.horizon ?? 0);
  const draws = readDraws(model, inputs, options);
  // Demeaned data suit only a model without constants, which the likelihood checks.
  if (model.estimation.prefilter)
    evaluateAtDraw(draws, 0, (calibration) => new Likelihood(model, sample.data, scales).evaluate(calibration));
  const firstSmoother = evaluateAtDraw(draws, 0, (calibration) =>
    createShockSmoother({ model, sample, scales }, calibration),
  );
  return { model, sample, scales, draws, firstSmoother };
}

/** Gives each observed variable the unit of its column, unless the model takes the data's logarithms. */
export function attachUnits<Item extends ReportedQuantity>({ model, sample }: DsgeFit, items: readonly Item[]): Item[] {
  return items.map((item) => {
    const index = item.centred || model.estimation.takesLogs ? -1 : model.observed.indexOf(item.variable);
    const unit = sample.frame.columns[index]?.unit?.replace(/^[A-Z](?=[a-z])/, (initial) => initial.toLowerCase());
    return { ...item, unit };
  });
}

export function describeDsgeFit({ model, sample, scales, draws, firstSmoother }: DsgeFit): SampleContext {
  const { stateSpace, initial } = firstSmoother.model;
  // Under observation_trends, the intercepts vary by period.
  const intercepts = Array.from(
    sample.frame.periods,
    (_, t) => stateSpace.overrides?.[t]?.intercept ?? stateSpace.intercept,
  );
  const means = Float64Array.from(model.observed, (variable) =>
    mean(intercepts.map((intercept) => intercept[stateSpace.system.columns + variable])),
  );
  const context = describeDraws(draws);
  return {
    ...context,
    frequency: sample.frame.frequency,
    periods: sample.frame.periods,
    extremePeriods: scales.extremePeriods,
    // A series with a unit root has no mean to compare.
    warnings: [
      ...model.warnings,
      ...listFirstOrderWarnings(model),
      ...getScaleWarnings(model, sample),
      ...context.warnings,
      ...(initial.diffuse.columns > 0 ? [] : listMeanMismatchWarnings(sample, means)),
    ],
  };
}
