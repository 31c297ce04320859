import type { Cell, Table, TableColumn } from '../../../contract/result.ts';
import { listReleaseParameterNames } from '../../../models/release/setup.ts';
import { mean, quantiles, correlation } from '../../../numerics/statistics.ts';
import { chooseDecimals } from '../../../presentation/numbers.ts';
import type { OutputSection } from '../../definition.ts';
import { buildTraceChart } from '../../dsge/charts.ts';
import {
  type ReleaseParameterEstimate,
  listRevisionKeys,
  type ReleasePrediction,
  type ReleaseVarianceShares,
} from './estimates.ts';
import type { ReleaseEstimation } from './inputs.ts';
import type { ReleaseSample, CredibleInterval } from './tasks.ts';

const maxTraceCharts = 4;

const estimateColumns: TableColumn[] = [
  ...['Mean', 'S.d.', '5%', '95%'].map((label) => ({ label })),
  { label: 'R-hat', decimals: 3 },
  { label: 'Inefficiency', format: 'integer' },
];

function buildEstimateCells({ mean, sd, lower, upper, rHat, inefficiency }: ReleaseParameterEstimate): Cell[] {
  const decimals = Math.max(3, chooseDecimals([lower, upper]));
  return [...[mean, sd, lower, upper].map((value) => ({ value, decimals })), rHat, Math.round(inefficiency)];
}

export function buildReleaseEstimatesSection(
  estimation: ReleaseEstimation,
  estimates: readonly ReleaseParameterEstimate[],
  note: string,
): OutputSection {
  const { space, options } = estimation.design;
  const { parameters } = space;
  const tables: Table[] = [
    {
      id: 'model-parameters',
      title: "The model's parameters",
      columns: [{ label: 'Parameter' }, { label: 'Prior' }, { label: 'Prior mean', decimals: 3 }, ...estimateColumns],
      rows: parameters.map(({ name, prior }, j) => [
        name,
        prior.shape,
        prior.mean,
        ...buildEstimateCells(estimates[j]),
      ]),
      note,
    },
    {
      id: 'revision-parameters',
      title: "The revisions' parameters",
      columns: [{ label: 'Variable' }, { label: 'Release', format: 'integer' }, { label: 'Term' }, ...estimateColumns],
      rows: listRevisionKeys(estimation).map(({ variable, release, term, shock }, j) => [
        variable,
        release,
        shock === undefined ? term : `${term} of ${shock}`,
        ...buildEstimateCells(estimates[parameters.length + j]),
      ]),
      note: `A release less release ${options.finalRelease} is its bias, plus its persistence times the last period's error, plus its news coefficients times the period's shocks, plus noise of the standard deviation shown.`,
    },
  ];
  return { title: 'Estimates', items: tables.filter(({ rows }) => rows.length > 0) };
}

export function buildReleaseConvergenceSection(
  { design, posterior }: ReleaseEstimation,
  { chains, plan }: ReleaseSample,
  estimates: readonly ReleaseParameterEstimate[],
  text: string,
): OutputSection {
  const count = design.space.parameters.length;
  const blocks = Object.entries({ Model: estimates.slice(0, count), Revisions: estimates.slice(count) });
  const measures = [
    { label: 'Inefficiency factor', key: 'inefficiency', decimals: 0 },
    { label: 'Potential scale reduction', key: 'rHat', decimals: 3 },
  ] as const;
  const table: Table = {
    id: 'convergence-diagnostics',
    title: 'Mixing of the chains',
    columns: ['Parameters', 'Measure', 'Mean', '10%', 'Median', '90%'].map((label) => ({ label })),
    rows: blocks.flatMap(([block, members]) =>
      (members.length > 0 ? measures : []).map(({ label, key, decimals }) => {
        const values = members.map((member) => member[key]);
        const figures = [mean(values), ...quantiles(values, [0.1, 0.5, 0.9])];
        return [block, label, ...figures.map((value) => ({ value, decimals }))];
      }),
    ),
    note: 'Across the parameters. The inefficiency factor is the number of draws over the bulk effective sample size; the potential scale reduction is the rank-normalised split R-hat.',
  };
  const names = listReleaseParameterNames(posterior);
  const slowest = [...estimates.keys()].sort((a, b) => estimates[a].ess - estimates[b].ess).slice(0, maxTraceCharts);
  return {
    title: 'Convergence',
    text: `${text} The traces are of the parameters with the smallest effective samples.`,
    items: [table, ...slowest.map((j) => buildTraceChart(names[j], j, chains, plan.draws))],
  };
}

export function buildBackcastTables({ design }: ReleaseEstimation, predictions: readonly ReleasePrediction[]): Table[] {
  const q = design.options.finalRelease;
  const recent = predictions.filter(({ horizon }) => horizon <= 0 && horizon > -q);
  const table: Table = {
    id: 'backcasts',
    title: 'Backcasts',
    columns: ['Variable', 'Period', 'Latest vintage', 'Backcast', 'S.d.', '5%', '95%'].map((label) => ({ label })),
    rows: recent.map((prediction) => [
      prediction.variable,
      prediction.period,
      prediction.published,
      prediction.mean,
      prediction.sd,
      prediction.lower,
      prediction.upper,
    ]),
    note: `The backcast is the posterior mean of release ${q}, for the periods that do not have it yet.`,
  };
  return recent.length > 0 ? [table] : [];
}

export function buildGapReliabilityTable(
  realTime: readonly CredibleInterval[],
  final: readonly CredibleInterval[],
  note: string,
): Table {
  const [early, late] = [realTime, final].map((intervals) => intervals.map((each) => each.mean));
  const revisions = late.map((value, i) => value - early[i]);
  const computeMeanWidth = (intervals: readonly CredibleInterval[]): number =>
    mean(intervals.map(({ lower, upper }) => upper - lower));
  const coverage = mean(realTime.map(({ lower, upper }, i) => Number(late[i] >= lower && late[i] <= upper)));
  const gapCorrelation = correlation(early, late);
  return {
    id: 'gap-reliability',
    title: 'Reliability of the real-time gap',
    columns: [{ label: 'Measure' }, { label: 'Value', decimals: 3 }],
    rows: [
      ['Final less real-time estimate, mean', mean(revisions)],
      ['Final less real-time estimate, root mean square', Math.sqrt(mean(revisions.map((each) => each ** 2)))],
      ['Correlation of the two', Number.isFinite(gapCorrelation) ? gapCorrelation : null],
      ['Mean width of the real-time 90% band', computeMeanWidth(realTime)],
      ['Mean width of the final 90% band', computeMeanWidth(final)],
      ['Final estimates inside the real-time band', { value: coverage, format: 'percent', decimals: 0 }],
    ],
    note,
  };
}

export function buildVarianceSharesTable(
  id: string,
  title: string,
  rows: readonly ReleaseVarianceShares[],
  note: string,
): Table {
  const sources = Object.keys(rows[0].shares);
  return {
    id,
    title,
    columns: [
      { label: 'Variable' },
      { label: 'Release', format: 'integer' },
      ...sources.map((label) => ({ label, format: 'percent' as const })),
    ],
    rows: rows.map(({ variable, release, shares }) => [variable, release, ...sources.map((source) => shares[source])]),
    note,
  };
}
