import type { Cell, Table } from '../../../contract/result.ts';
import { toFiniteOrNull } from '../../finite-or-null.ts';
import { formatSignificanceStars, starsNote } from '../../significance.ts';
import { formatEstimator } from '../covariance.ts';
import { formatSample } from '../sample.ts';
import { chooseEstimateDecimals } from '../tables.ts';
import type { EstimatedSpecification } from './estimation.ts';

export function formatMethod({ instruments }: EstimatedSpecification): string {
  return instruments.length > 0 ? 'Two-stage least squares' : 'Least squares';
}

function buildEstimateCell(
  { names, estimates, hasWeakInstruments, isExact }: EstimatedSpecification,
  name: string,
): Cell {
  const estimate = estimates[names.indexOf(name)];
  if (!estimate) return null;
  return {
    value: estimate.value,
    standardError: toFiniteOrNull(estimate.standardError),
    decimals: chooseEstimateDecimals(estimate),
    mark: hasWeakInstruments || isExact ? '' : formatSignificanceStars(estimate.pValue),
  };
}

/** A column for each specification, as journals print regressions. */
export function buildSpecificationTable(
  specifications: readonly EstimatedSpecification[],
  transformNote: string,
): Table {
  const [main] = specifications;
  const buildRow = (label: string, getCell: (each: EstimatedSpecification) => Cell): Cell[] => [
    label,
    ...specifications.map(getCell),
  ];
  const buildMeasureRow = (label: string, field: keyof EstimatedSpecification['measures'], decimals?: number): Cell[] =>
    buildRow(label, ({ measures, instruments }) => {
      const isLikelihoodBased = ['logLikelihood', 'aic', 'bic'].includes(field);
      return { value: isLikelihoodBased && instruments.length > 0 ? null : toFiniteOrNull(measures[field]), decimals };
    });
  const varies = (getText: (each: EstimatedSpecification) => string): boolean =>
    specifications.some((each) => getText(each) !== getText(main));
  const hasOneResponse = !varies(({ response }) => response.name);
  const hasOneSample = !varies(({ sample }) => formatSample(sample));
  return {
    id: 'specifications',
    title: hasOneResponse ? `Regression of ${main.response.name}` : 'Regressions',
    columns: [
      { label: 'Term' },
      ...specifications.map(({ name, response }) => ({ label: hasOneResponse ? name : `${name} ${response.name}` })),
    ],
    rows: [
      ...[...new Set(specifications.flatMap(({ names }) => names))].map((name) =>
        buildRow(name, (each) => buildEstimateCell(each, name)),
      ),
      ...(varies(formatMethod)
        ? [buildRow('Method', ({ instruments }) => (instruments.length > 0 ? '2SLS' : 'OLS'))]
        : []),
      buildRow('Observations', ({ y }) => ({ value: y.length, format: 'integer' })),
      buildMeasureRow('R²', 'rSquared', 3),
      buildMeasureRow('Adjusted R²', 'adjustedRSquared', 3),
      buildMeasureRow(
        'Residual s.d.',
        'residualSd',
        chooseEstimateDecimals({ ...main.estimates[0], standardError: main.measures.residualSd }),
      ),
      buildMeasureRow('Log likelihood', 'logLikelihood', 1),
      buildMeasureRow('AIC', 'aic', 1),
      buildMeasureRow('BIC', 'bic', 1),
      ...(main.sample.frequency === 'undated' ? [] : [buildMeasureRow('Durbin–Watson', 'durbinWatson', 2)]),
    ],
    note: [
      !varies(formatMethod) && `${formatMethod(main)}.`,
      hasOneSample
        ? `${formatSample(main.sample)}.`
        : `${specifications.map(({ name, sample }) => `${name}: ${formatSample(sample)}`).join('; ')}.`,
      transformNote,
      `Standard errors, in brackets, are ${formatEstimator(main.estimator)}.`,
      starsNote,
      specifications.some(({ hasWeakInstruments }) => hasWeakInstruments) &&
        'A specification with weak instruments has no stars.',
    ]
      .filter(Boolean)
      .join(' '),
  };
}
