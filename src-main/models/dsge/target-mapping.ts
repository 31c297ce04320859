/** How a competition's targets follow from a model's observed series. */
import { z } from 'zod';
import type { Frame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { suggestName } from '../../contract/suggestions.ts';
import type { Mixture } from '../../econometrics/dsge/estimation/draws.ts';
import type { Model } from '../../econometrics/dsge/model/model.ts';
import { computeDirectForecast } from '../../econometrics/forecasting/direct-regression.ts';
import { mapMixture, type Prediction } from '../../econometrics/forecasting/predictive.ts';
import { getPeriodMatrices, selectVariables, type StateSpaceModel } from '../../econometrics/state-space/model.ts';
import { addMeasurementErrors } from '../../econometrics/state-space/observed-model.ts';
import { at, buildMatrix, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { isConstant, mean, dropMissing, range, standardDeviation } from '../../numerics/statistics.ts';
import { formatList } from '../../presentation/text.ts';
import { findColumn } from '../../series/frame.ts';
import type { ForecastRequest } from '../definition.ts';
import { modelVariableName, numericColumnName, option } from '../../contract/options.ts';
import { requireObserved } from './sample.ts';

const mappingSchema = z.strictObject({
  observable: option(
    modelVariableName,
    'Observed variable',
    "The variable in the model's varobs that the target follows from.",
  ),
  scale: option(
    z
      .number()
      .refine((scale) => scale !== 0, 'The scale must not be zero')
      .default(1),
    'Scale',
    'Multiplies the observed variable. For example, 4 converts a quarterly rate to an annual one.',
  ),
  plus: option(
    numericColumnName.optional(),
    'Added series',
    "A series in the target's units that is added after scaling, such as population growth for a model written per head. It is forecast by an AR(1) in each window.",
  ),
});

export const targetsOption = option(
  z.record(numericColumnName, mappingSchema).default({}),
  'Targets in other units',
  'For a target that the model does not observe itself: target = scale × observed variable + added series. This is checked against the data.',
);

export interface TargetMapping {
  readonly target: string;
  /** The observed variable's index in `varobs`, and its column. */
  readonly index: number;
  readonly column: string;
  readonly scale: number;
  readonly plus?: string;
}

/** The root mean square gap allowed, as a share of the target's standard deviation: it allows only for rounding. */
const maxRelativeGap = 0.05;

function formatFormula({ column, scale, plus }: TargetMapping): string {
  return `${scale === 1 ? '' : `${scale} × `}${column}${plus ? ` + ${plus}` : ''}`;
}

function verifyMapping(mapping: TargetMapping, request: ForecastRequest): void {
  const { target, column, scale, plus } = mapping;
  const place = { option: `targets.${target}` };
  if (plus && (plus === target || !request.seriesNames.includes(plus))) {
    const remedy = suggestName(
      plus,
      request.seriesNames.filter((name) => name !== target),
    );
    throw new AnalysisError({
      code: 'no-such-column',
      message: `The added series "${plus}" must be a numeric column of the data other than the target "${target}".`,
      remedy,
      place,
    });
  }
  const frame = request.inspect([target, column, ...(plus ? [plus] : [])]);
  const [actual, source] = [target, column].map((name) => findColumn(frame, name).values);
  const added = plus ? findColumn(frame, plus).values : undefined;
  const gaps = dropMissing(actual.map((value, t) => value - scale * source[t] - (added?.[t] ?? 0)));
  const size = Math.sqrt(mean(gaps.map((gap) => gap ** 2)));
  const share = size / standardDeviation(dropMissing(actual));
  if (share <= maxRelativeGap) return;
  const mismatchText =
    gaps.length === 0
      ? 'they have no period in common'
      : `the difference has a mean of ${mean(gaps).toPrecision(3)} and a root mean square of ${size.toPrecision(3)}, which is ${Math.round(100 * share)}% of the target's standard deviation`;
  throw new AnalysisError({
    code: 'target-mismatch',
    message: `${formatFormula(mapping)} does not match the target ${target}: ${mismatchText}.`,
    remedy:
      "Check the scale and the target's transformation. If the model is per head, add population growth, transformed as the target is.",
    place,
  });
}

/**
 * @param columns The column of each observed variable.
 * @throws {AnalysisError} If a target is neither one of those nor mapped, or the data contradict its mapping.
 */
export function mapTargets(
  model: Model,
  columns: readonly string[],
  given: z.infer<typeof targetsOption>,
  request: ForecastRequest,
): TargetMapping[] {
  if (model.estimation.takesLogs) {
    throw new AnalysisError({
      code: 'target-in-logs',
      message: 'With the option loglinear the model forecasts the logarithms of its data, and not the targets.',
      remedy: 'Transform the series to logarithms, and add the option logdata to the estimation command.',
      place: model.estimation.location,
    });
  }
  return request.targets.map((target) => {
    if (Object.hasOwn(given, target)) {
      const { observable, scale, plus } = given[target];
      const index = requireObserved(model, observable, `targets.${target}.observable`);
      const mapping = { target, index, column: columns[index], scale, plus };
      verifyMapping(mapping, request);
      return mapping;
    }
    if (columns.includes(target)) return { target, index: columns.indexOf(target), column: target, scale: 1 };
    throw new AnalysisError({
      code: 'target-not-observed',
      message: `The model does not observe the target ${target}; it observes ${formatList(columns, 10)}, which may be in other units.`,
      remedy: `Choose one of those as the target, or say in the model's option targets how ${target} follows from one: its observable, scale and added series.`,
      place: { option: 'targets' },
    });
  });
}

export function forecastAddedSeries(window: Frame, name: string, horizon: number): { shift: number; noise: number } {
  const series = findColumn(window, name);
  const known = dropMissing(series.values);
  if (known.length > 0 && isConstant(known)) return { shift: known[0], noise: 0 };
  const { point, distribution } = computeDirectForecast(series.values, [series], horizon);
  if (distribution.kind !== 'student-t')
    throw new Error(`The forecast of "${name}" has distribution kind "${distribution.kind}"; expected "student-t".`);
  const { scale, degreesOfFreedom } = distribution;
  return { shift: point, noise: scale * Math.sqrt(degreesOfFreedom / Math.max(1, degreesOfFreedom - 2)) };
}

/** The target's forecast, from its observed variable's. The added series' error is taken to be independent of the model's. */
export function mapForecast(
  { scale, plus }: TargetMapping,
  mixture: Mixture,
  window: Frame,
  horizon: number,
): Prediction {
  const added = plus ? forecastAddedSeries(window, plus, horizon) : { shift: 0 };
  return { point: added.shift + scale * mean(mixture.means), distribution: mapMixture(mixture, { scale, ...added }) };
}

/**
 * Converts models of the observed series to models of the targets, up to `horizon`. An added series enters as an
 * intercept and an error that is independent of the model's shocks and across horizons.
 */
export function createTargetConverter(
  mappings: readonly TargetMapping[],
  window: Frame,
  horizon: number,
): (model: StateSpaceModel) => StateSpaceModel {
  const addedByPeriod = range(1, horizon).map((h) =>
    mappings.map(({ plus }) => (plus ? forecastAddedSeries(window, plus, h) : { shift: 0, noise: 0 })),
  );
  return (model) => {
    const selected = selectVariables(
      model,
      mappings.map(({ index }) => index),
    );
    const stateCount = selected.system.columns;
    const getScale = (row: number): number => (row < stateCount ? 1 : mappings[row - stateCount].scale);
    const scaleRows = (matrix: Matrix): Matrix =>
      buildMatrix(matrix.rows, matrix.columns, (i, j) => getScale(i) * at(matrix, i, j));
    const overrides = addedByPeriod.map((added, period) => {
      const { intercept, system, impact, shockCovariance } = getPeriodMatrices(selected, period);
      return addMeasurementErrors(
        {
          intercept: intercept.map(
            (value, i) => getScale(i) * value + (i < stateCount ? 0 : added[i - stateCount].shift),
          ),
          system: scaleRows(system),
          impact: scaleRows(impact),
          shockCovariance,
        },
        buildMatrix(added.length, added.length, (i, j) => (i === j ? added[i].noise ** 2 : 0)),
      );
    });
    return { ...overrides[horizon - 1], overrides };
  };
}

/** A sentence, after a space, for each target that is not simply an observed series. */
export function formatTargetFormulas(mappings: readonly TargetMapping[]): string {
  return mappings
    .filter((mapping) => formatFormula(mapping) !== mapping.target)
    .map(
      (mapping) =>
        ` ${mapping.target} is ${formatFormula(mapping)}${mapping.plus ? ', the last forecast by an AR(1)' : ''}.`,
    )
    .join('');
}
