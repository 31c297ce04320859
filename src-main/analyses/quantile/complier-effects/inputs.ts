import type { Frame } from '../../../contract/data.ts';
import { buildDesign, type Design } from '../../../econometrics/quantile/design.ts';
import { requireMinTailCount } from '../../../econometrics/quantile/structured/additive-quantile.ts';
import {
  computeCompliance,
  computeFirstStageF,
  type Compliance,
} from '../../../econometrics/quantile/structured/complier-effects.ts';
import {
  assignCells,
  listContinuousWeightCovariates,
  type ComplierData,
  type WeightRule,
} from '../../../econometrics/quantile/structured/complier-weights.ts';
import { groupRowsByCell } from '../../../econometrics/quantile/structured/kernel-means.ts';
import { column } from '../../../numerics/linear-algebra/matrix.ts';
import { isConstant } from '../../../numerics/statistics.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import { createOptionError } from '../../option-errors.ts';
import type { ComplierOptions } from './options.ts';
import { requireBinary, requireOneRole, requirePredictors } from '../column-roles.ts';

export interface ComplierInput {
  readonly options: ComplierOptions;
  readonly table: Design;
  /** The outcome is multiplied by `sign`, so that the tail of interest is the lower one. */
  readonly data: ComplierData;
  readonly sign: 1 | -1;
  readonly levels: readonly number[];
  readonly rule: WeightRule;
  readonly compliance: Compliance;
  readonly firstStageF: number | null;
}

const maxDiscreteValueCount = 5;
/** Weights are clipped to [10/n, 1 − 10/n], which is too narrow for smaller n. */
const minRowCount = 50;

function requireBothArms(values: Float64Array, name: string, option: string): void {
  requireBinary(values, name, option);
  if (!isConstant(values)) return;
  const message = `The ${option} "${name}" is ${values[0]} in all ${values.length} complete rows; both 0 and 1 must occur to identify an effect.`;
  throw createOptionError(option, 'empty-arm', message, 'Use a sample in which it takes both values.');
}

function requireOverlap(data: ComplierData): void {
  const singleArmCells = groupRowsByCell(assignCells(data)).filter((rows) =>
    isConstant(rows.map((i) => data.offered[i])),
  );
  if (singleArmCells.length === 0) return;
  const [first] = singleArmCells[0];
  const cell = data.covariates.filter(({ discrete, inWeights }) => discrete && inWeights);
  const cellDescription = formatList(
    cell.map(({ name, values }) => `${name} = ${values[first]}`),
    6,
  );
  throw createOptionError(
    'weightPredictors',
    'no-overlap',
    `The overlap condition fails: the instrument takes only one value in ${formatCount(singleArmCells.length, 'cell')} of the discrete covariates, such as where ${cellDescription}.`,
    'Use fewer covariates for the weights, set "weightMethod" to "series", or set "randomised" if the offer was by lottery.',
  );
}

function requireAnalytic(data: ComplierData, { randomised, weightMethod, quantileModel }: ComplierOptions): void {
  const usesCellMeans = randomised || (weightMethod === 'kernel' && listContinuousWeightCovariates(data).length === 0);
  if (usesCellMeans && quantileModel === 'linear') return;
  const message = `inference="analytic" requires quantileModel="linear", and either randomised=true or weightMethod="kernel" with only discrete weightPredictors; the options are quantileModel="${quantileModel}", randomised=${randomised} and weightMethod="${weightMethod}".`;
  throw createOptionError('inference', 'no-analytic-variance', message, 'Set "inference" to "bootstrap".');
}

export function readComplierInput(options: ComplierOptions, frame: Frame): ComplierInput {
  const { response, treatment, instrument, predictors } = options;
  // The two may be one column, if everyone complied.
  requireOneRole({ response, treatment }, predictors);
  requireOneRole({ response, instrument }, predictors);
  const inWeights = options.weightPredictors ?? (options.randomised ? [] : predictors);
  requirePredictors(inWeights, predictors, 'weightPredictors');
  const table = buildDesign(frame, options, { also: { treatment, instrument } });
  const n = table.y.length;
  requireBothArms(table.also.treatment, treatment, 'treatment');
  requireBothArms(table.also.instrument, instrument, 'instrument');
  if (n < minRowCount) {
    const message = `The compliers' weights need at least ${minRowCount} complete rows; there are ${n}.`;
    throw createOptionError('response', 'too-few-observations', message, 'Use more data.');
  }
  const sign = options.tail === 'lower' ? 1 : -1;
  const covariates = table.terms.flatMap((term) =>
    term.columns.map((j) => {
      const values = column(table.x, j);
      const discrete = new Set(values).size <= maxDiscreteValueCount;
      return { name: table.names[j], values, discrete, inWeights: inWeights.includes(term.name) };
    }),
  );
  const y = table.y.map((value) => sign * value);
  const data = { y, treated: table.also.treatment, offered: table.also.instrument, covariates };
  const levels = options.levels.toSorted((a, b) => a - b);
  const complianceShares = computeCompliance(data);
  requireMinTailCount(n, levels[0], 'levels');
  if (!options.randomised && options.weightMethod === 'kernel') requireOverlap(data);
  if (options.inference === 'analytic') requireAnalytic(data, options);
  const rule = { ...options, method: options.weightMethod };
  return {
    options,
    table,
    data,
    sign,
    levels,
    rule,
    compliance: complianceShares,
    firstStageF: computeFirstStageF(data, instrument),
  };
}
