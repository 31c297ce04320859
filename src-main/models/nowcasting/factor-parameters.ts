/** The factor model's parameters as users read and give them: the option `parameters`, and the same field of `values`. */
import { z } from 'zod';
import { AnalysisError } from '../../contract/errors.ts';
import { numericColumnName, option } from '../../contract/options.ts';
import {
  computeSpectralRadius,
  computeStationaryCovariance,
} from '../../econometrics/nowcasting/factor-model/parameters.ts';
import type { FactorModel } from '../../econometrics/nowcasting/factor-model/smoother.ts';
import { cholesky } from '../../numerics/linear-algebra/cholesky.ts';
import { fromRows, row, sliceColumns, toRows } from '../../numerics/linear-algebra/matrix.ts';
import { range } from '../../numerics/statistics.ts';

export const factorLimits = { factors: 16, lags: 12, quarterlySeries: 20 };

const matrix = z.array(z.array(z.number()));

export const factorParametersSchema = z.strictObject({
  factors: option(z.array(z.string().min(1)).min(1).max(factorLimits.factors), 'Factors', 'The names of the factors.'),
  transitions: option(
    z.array(matrix).min(1).max(factorLimits.lags),
    'Transitions',
    'One matrix for each lag, with a row for each equation.',
  ),
  innovationCovariance: option(
    matrix,
    'Innovation covariance',
    "The covariance of the innovations in the factors' VAR.",
  ),
  series: option(
    z
      .array(
        z.strictObject({
          name: option(numericColumnName, 'Series', 'Its name in the data.'),
          mean: option(z.number(), 'Mean', 'It refers to the transformed series.'),
          sd: option(z.number().positive(), 'Standard deviation', 'It refers to the transformed series.'),
          loadings: option(z.array(z.number()), 'Loadings', 'One for each factor.'),
          idiosyncraticAr: option(
            z.number().gt(-1).lt(1),
            'Idiosyncratic AR',
            "The AR(1) coefficient of the series' idiosyncratic term.",
          ),
          idiosyncraticVariance: option(
            z.number().positive(),
            'Idiosyncratic variance',
            'The variance of the innovations in the idiosyncratic term.',
          ),
        }),
      )
      .min(1),
    'Series',
    'The target and the indicators.',
  ),
});

export type FactorParameterRecord = z.infer<typeof factorParametersSchema>;

export interface NamedFactorModel extends FactorModel {
  readonly factorNames: readonly string[];
}

function throwParameterError(message: string, remedy: string, code = 'invalid-option'): never {
  throw new AnalysisError({ code, message, remedy });
}

/** @throws {AnalysisError} If the shapes disagree, the target is missing, or the factor process is not stationary. */
export function readFactorParameters(record: FactorParameterRecord, target: string): NamedFactorModel {
  const { factors, transitions, innovationCovariance: covariance, series } = record;
  const count = factors.length;
  const matrices = [
    ...transitions.map((rows, lag) => [`transitions.${lag}`, rows] as const),
    ['innovationCovariance', covariance] as const,
  ];
  for (const [name, rows] of matrices) {
    if (rows.length !== count || rows.some(({ length }) => length !== count))
      throwParameterError(
        `parameters.${name} must be ${count} × ${count}, because there are ${count} factors.`,
        'Correct its shape.',
      );
  }
  series.forEach(({ name, loadings }, j) => {
    if (loadings.length !== count)
      throwParameterError(
        `parameters.series has ${loadings.length} loadings for "${name}", but there are ${count} factors.`,
        'Give one for each factor.',
      );
    if (series.findIndex((other) => other.name === name) < j)
      throwParameterError(`parameters.series lists "${name}" twice.`, 'Remove one entry.');
  });
  if (!series.some(({ name }) => name === target))
    throwParameterError(
      `parameters.series has no entry for the target "${target}".`,
      'Add one, or choose a target that it lists.',
    );
  const process = {
    transitions: fromRows(range(0, count - 1).map((i) => transitions.flatMap((rows) => rows[i]))),
    innovationCovariance: fromRows(covariance),
  };
  const isSymmetric = covariance.every((own, i) =>
    own.every(
      (value, k) => Math.abs(value - covariance[k][i]) <= 1e-8 * Math.sqrt(covariance[i][i] * covariance[k][k]),
    ),
  );
  if (!isSymmetric || !cholesky(process.innovationCovariance))
    throwParameterError(
      'parameters.innovationCovariance is not symmetric and positive definite.',
      'Give the covariance of the innovations.',
    );
  if (!computeStationaryCovariance(process)) {
    throwParameterError(
      `The factor process of parameters.transitions is explosive or has a unit root: its spectral radius is ${computeSpectralRadius(process.transitions).toFixed(4)}, but a stationary initial state requires less than 1.`,
      'Give a stationary process, or omit parameters to estimate one.',
      'explosive-factors',
    );
  }
  const collectField = (field: Exclude<keyof (typeof series)[number], 'name' | 'loadings'>): Float64Array =>
    Float64Array.from(series, (each) => each[field]);
  return {
    factorNames: factors,
    means: collectField('mean'),
    sds: collectField('sd'),
    parameters: {
      ...process,
      loadings: fromRows(series.map(({ loadings }) => loadings)),
      idiosyncraticAr: collectField('idiosyncraticAr'),
      idiosyncraticVariance: collectField('idiosyncraticVariance'),
    },
  };
}

export function writeFactorParameters(model: NamedFactorModel, names: readonly string[]): FactorParameterRecord {
  const { transitions, innovationCovariance, loadings, idiosyncraticAr, idiosyncraticVariance } = model.parameters;
  const { rows: count, columns } = transitions;
  return {
    factors: [...model.factorNames],
    transitions: range(1, columns / count).map((lag) =>
      toRows(sliceColumns(transitions, (lag - 1) * count, lag * count)),
    ),
    innovationCovariance: toRows(innovationCovariance),
    series: names.map((name, j) => ({
      name,
      mean: model.means[j],
      sd: model.sds[j],
      loadings: Array.from(row(loadings, j)),
      idiosyncraticAr: idiosyncraticAr[j],
      idiosyncraticVariance: idiosyncraticVariance[j],
    })),
  };
}
