import { AnalysisError } from '../../contract/errors.ts';
import type { Warning } from '../../contract/result.ts';
import { buildCalibration, getFileValues } from '../../econometrics/dsge/estimation/parameter-space.ts';
import type { Model } from '../../econometrics/dsge/model/model.ts';
import { computeDsgeImpulseResponses, solveModel } from '../../econometrics/dsge/solution/solve.ts';
import { normalQuantile } from '../../numerics/distributions/distributions.ts';
import { at } from '../../numerics/linear-algebra/matrix.ts';
import { mean, median, dropMissing } from '../../numerics/statistics.ts';
import { formatList } from '../../presentation/text.ts';
import { type Sample, computeSampleMoments } from './sample.ts';

/** Well below the factor of 100 between fractions and per cent, and above what a rough calibration is off by. */
const maxScaleRatio = 20;
const responsePeriods = 24;
const minDifferenceCount = 4;

/**
 * The standard deviation of each observed variable's first difference at the file's values, which exists under a unit
 * root too. Undefined if the model has no solution there.
 */
function computeModelScales(model: Model): number[] | undefined {
  const { estimation } = model;
  const calibration = buildCalibration(estimation, getFileValues(estimation));
  try {
    const responses = computeDsgeImpulseResponses(
      solveModel(model, calibration, estimation.dividingModulus),
      responsePeriods,
    );
    return model.observed.map((variable) => {
      let variance = 2 * (calibration.errors.variances.get(variable) ?? 0);
      responses.forEach((response, t) => {
        for (let shock = 0; shock < response.columns; shock++)
          variance += (at(response, variable, shock) - (t > 0 ? at(responses[t - 1], variable, shock) : 0)) ** 2;
      });
      return Math.sqrt(variance);
    });
  } catch (error) {
    if (error instanceof AnalysisError) return undefined;
    throw error;
  }
}

/**
 * Warns of series whose first differences are far larger or smaller than the model's. "Larger" is judged by the median
 * absolute deviation, so that a few extreme periods such as 2020 cannot trigger it; "smaller" by the root mean square,
 * so that a series that is often unchanged cannot.
 */
export function getScaleWarnings(model: Model, { frame }: Sample): Warning[] {
  const mismatches = (computeModelScales(model) ?? []).flatMap((modelScale, j) => {
    const { name, values } = frame.columns[j];
    const differences = dropMissing(values.subarray(1).map((value, t) => value - values[t]));
    if (differences.length < minDifferenceCount) return [];
    const centre = median(differences);
    const robustScale = median(differences.map((x) => Math.abs(x - centre))) / normalQuantile(0.75);
    const rootMeanSquare = Math.sqrt(mean(differences.map((x) => x * x)));
    const isTooLarge = robustScale > maxScaleRatio * modelScale;
    if (!isTooLarge && rootMeanSquare * maxScaleRatio >= modelScale) return [];
    return [
      `${name} (${(isTooLarge ? robustScale : rootMeanSquare).toPrecision(3)} against ${modelScale.toPrecision(3)})`,
    ];
  });
  if (mismatches.length === 0) return [];
  const message =
    `The standard deviation of first differences in the data differs from the model's, at the file's values, by a factor above ${maxScaleRatio} for ${formatList(mismatches)}. ` +
    'Check the units: basis points, per cent or fractions.';
  return [{ code: 'units-differ', message }];
}

/**
 * Catches data in other units than the model's: a mean that is several times the model's (annual rates in a quarterly
 * model), very far from it (fractions for per cent), or plainly not zero where the model has no constant.
 * @param fitted The means after estimation, which show whether a mean of zero can move.
 */
export function listMeanMismatchWarnings(sample: Sample, expected: Float64Array, fitted = expected): Warning[] {
  const mismatches = computeSampleMoments(sample).flatMap(({ name, centre, sd }, j) => {
    const gap = Math.abs(centre - expected[j]) / sd;
    const multiple = Math.abs(expected[j]) > 0.15 * sd && Math.abs(centre) > 3 * Math.abs(expected[j]);
    const noConstant = Math.abs(expected[j]) + Math.abs(fitted[j]) < 1e-10;
    const isMismatch = gap > 5 || (gap > 1 && (multiple || noConstant));
    return isMismatch ? [`${name} (${centre.toPrecision(3)} against ${expected[j].toPrecision(3)})`] : [];
  });
  if (mismatches.length === 0) return [];
  const message =
    `The data's mean is far from the model's for ${formatList(mismatches)}. ` +
    'Check the units: annual rates in a quarterly model, fractions for per cent, or data that the model expects demeaned.';
  return [{ code: 'means-differ', message }];
}

/** Warnings on the model file and on the data's units. Means are not compared under a diffuse filter, where they do not exist. */
export function listDsgeInputWarnings(
  model: Model,
  sample: Sample,
  expected?: Float64Array,
  fitted?: Float64Array,
): Warning[] {
  const comparable = expected && model.estimation.filterStart !== 'diffuse';
  return [
    ...model.warnings,
    ...listFirstOrderWarnings(model),
    ...getScaleWarnings(model, sample),
    ...(comparable ? listMeanMismatchWarnings(sample, expected, fitted) : []),
  ];
}

/** For an analysis that uses the first-order solution whatever the file asks for. */
export function listFirstOrderWarnings({ simulation, compiled }: Model): Warning[] {
  const message = `This analysis uses the first-order solution, which leaves out the effects of risk. The file's stoch_simul is of order ${simulation.order}: dsge-solve and dsge-simulate follow it.`;
  return simulation.order > 1 && compiled.firstNonlinear !== undefined ? [{ code: 'first-order-only', message }] : [];
}
