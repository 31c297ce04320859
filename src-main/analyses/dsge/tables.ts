import type { Table, TableColumn } from '../../contract/result.ts';
import type { ParameterSpace } from '../../econometrics/dsge/estimation/parameter-space.ts';
import { type Model, getObservedNames } from '../../econometrics/dsge/model/model.ts';
import type { Marginal } from '../../econometrics/mcmc/marginal.ts';
import { type Sample, computeSampleMoments } from '../../models/dsge/sample.ts';
import { describeFilterStart } from './filter-description.ts';
import { chooseDecimals } from '../../presentation/numbers.ts';
import { formatFrameSpan } from '../../series/frame.ts';
import type { OutputSection } from '../definition.ts';

interface PosteriorTableOptions {
  /** A point estimate, shown in the column before the posterior moments. */
  readonly peak?: { readonly label: string; readonly values: ArrayLike<number> };
  /** Adds R-hat and the bulk effective sample, for a result that has no table of diagnostics. */
  readonly diagnostics?: boolean;
  readonly note: string;
}

export function buildPosteriorTable(
  { parameters }: ParameterSpace,
  marginals: readonly Marginal[],
  { peak, diagnostics = false, note }: PosteriorTableOptions,
): Table {
  const labels = [
    'Parameter',
    'Prior',
    'Prior mean',
    'Prior s.d.',
    ...(peak ? [peak.label] : []),
    'Mean',
    'S.d.',
    '5%',
    '95%',
  ];
  const diagnosticColumns: TableColumn[] = [
    { label: 'R-hat', decimals: 3 },
    { label: 'ESS', format: 'integer' },
  ];
  return {
    id: 'posterior',
    title: 'Prior and posterior',
    columns: [...labels.map((label) => ({ label })), ...(diagnostics ? diagnosticColumns : [])],
    rows: parameters.map(({ name, prior }, i) => {
      const { mean, sd, lower, upper, rHat, ess } = marginals[i];
      const decimals = Math.max(3, chooseDecimals([mean, upper]));
      const numbers = [prior.mean, prior.sd, ...(peak ? [peak.values[i]] : []), mean, sd, lower, upper];
      return [
        name,
        prior.shape,
        ...numbers.map((value) => (value === Infinity ? '∞' : { value, decimals })),
        ...(diagnostics ? [rHat < Infinity ? rHat : '∞', Math.round(ess)] : []),
      ];
    }),
    note,
  };
}

/** Has no items, and so is omitted from the result, if no statement was ignored. */
export function buildIgnoredStatementsSection({ ignoredStatements: passedOver, file }: Model): OutputSection {
  const lines = Map.groupBy(
    passedOver,
    ({ place }) => `${place.line}${place.file === file ? '' : ` of ${place.file}`}`,
  );
  const table: Table = {
    id: 'ignored-statements',
    title: 'Passed over in the model file',
    columns: [{ label: 'Line' }, { label: 'Command or option' }],
    rows: [...lines].map(([line, items]) => [line, [...new Set(items.map(({ what }) => what))].join('; ')]),
    note: "None of these changes the model as it is used here. The sampler's settings come from the analysis's options.",
  };
  return { title: 'The model file', items: passedOver.length > 0 ? [table] : [] };
}

export function buildModelMeansTable(model: Model, sample: Sample, modelMeans: Float64Array, at: string): Table {
  const names = getObservedNames(model);
  return {
    id: 'means',
    title: 'Means in the data and in the model',
    columns: [
      { label: 'Variable' },
      { label: 'Column' },
      { label: 'Values', format: 'integer' },
      { label: 'Data s.d.' },
      { label: 'Data mean' },
      { label: 'Model mean' },
    ],
    rows: computeSampleMoments(sample).map(({ name, count, centre, sd }, j) => [
      names[j],
      name,
      count,
      sd,
      centre,
      modelMeans[j],
    ]),
    note: `Data from ${formatFrameSpan(sample.frame)}; the model at ${at}. ${describeFilterStart(model, sample)}`,
  };
}
