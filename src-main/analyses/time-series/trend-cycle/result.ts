import type { Layer } from '../../../contract/chart.ts';
import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Table } from '../../../contract/result.ts';
import type { OutputGapParameters } from '../../../econometrics/time-series/output-gap.ts';
import { normalCriticalValue } from '../../../numerics/distributions/distributions.ts';
import { addScaledVector, pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { correlation, dropMissing, mean, standardDeviation } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatFrameSpan, formatRowPeriod } from '../../../series/frame.ts';
import type { AnalysisOutput, OutputSection } from '../../definition.ts';
import { buildExtremePeriodLayers, buildExtremePeriodValues, describeExtremePeriods } from '../../extreme-periods.ts';
import { formatSeriesSubtitle } from '../../series-labels.ts';
import {
  buildOutputFrame,
  buildRecentTable,
  buildSeriesValues,
  buildTimeChart,
  listPeriodLabels,
  zeroRule,
} from '../output.ts';
import { computeRealTimeCycle, estimateCycle } from './estimation.ts';
import type { TrendCycleInputs } from './inputs.ts';

const minComparedCount = 8;

const methodNotes: Record<TrendCycleInputs['options']['method'], string> = {
  'hodrick-prescott': 'Each value depends on later data too, so the last few years will be revised.',
  'one-sided-hodrick-prescott':
    'Each value is the last point of the two-sided filter on the data up to it. The first years rest on few observations.',
  hamilton:
    'The cycle is the error of a forecast from h periods earlier, so a brief large shock returns, reversed, h periods later.',
  'baxter-king': 'The filter has no value for halfWidth periods at each end.',
  'christiano-fitzgerald': 'The asymmetric filter for a random walk with drift. The last few years will be revised.',
  'unobserved-components': 'The 90% band includes the uncertainty about the trend and about the parameters.',
};

function buildParameterTable(parameters: OutputGapParameters): Table {
  return {
    id: 'parameters',
    title: 'The unobserved-components model',
    columns: [{ label: 'Parameter' }, { label: 'Estimate', decimals: 4 }],
    rows: [
      ['Cycle, first lag', parameters.ar1],
      ['Cycle, second lag', parameters.ar2],
      ['S.d. of shocks to the cycle', parameters.cycleDeviation],
      ["S.d. of shocks to the trend's level", parameters.levelDeviation],
      ["S.d. of shocks to the trend's growth", parameters.slopeDeviation],
    ],
    note: 'The posterior mode, under weak priors that keep the cycle stationary and the variances positive.',
  };
}

/** Orphanides and van Norden's (2002) measures of reliability; undefined if too few periods have both estimates. */
function compareWithRealTime(
  inputs: TrendCycleInputs,
  cycle: Float64Array,
  realTime: Float64Array,
  unit: string,
): { statistics: object; section: OutputSection; sentence: string } | undefined {
  const { frame, options } = inputs;
  const rows = [...cycle.keys()].filter((row) => !Number.isNaN(cycle[row] + realTime[row]));
  if (rows.length < minComparedCount) return undefined;
  const [final, first] = [cycle, realTime].map((each) => pickElements(each, rows));
  const revisions = addScaledVector(final, first, -1);
  const rmsRevision = Math.sqrt(mean(revisions.map((each) => each * each)));
  const statistics = {
    count: rows.length,
    meanRevision: mean(revisions),
    rmsRevision,
    noiseToSignal: rmsRevision / standardDeviation(final),
    correlation: correlation(final, first),
    oppositeSignShare: mean(final.map((each, i) => Number(each * first[i] < 0))),
  };
  const span = formatFrameSpan({ ...frame, periods: rows.map((row) => frame.periods[row]) });
  const note = `The real-time estimate is the last point of the cycle in the first vintage that ends in that period, ${span}.${options.method === 'unobserved-components' ? ' It uses the parameters of the whole sample, which understates the revisions.' : ''}`;
  const section: OutputSection = {
    title: 'In real time and with hindsight',
    items: [
      buildTimeChart(
        frame,
        { id: 'real-time-cycle', title: 'The cycle in real time and today', subtitle: unit, note },
        [
          zeroRule,
          { kind: 'line', name: 'Latest vintage', x: frame.periods, y: cycle, colour: 0 },
          { kind: 'line', name: 'In real time', x: frame.periods, y: realTime, colour: 1 },
        ],
      ),
      {
        id: 'real-time-revisions',
        title: 'Revisions of the cycle',
        columns: [
          { label: 'Periods', format: 'integer' },
          ...['Mean revision', 'R.m.s. revision', 'Noise to signal', 'Correlation'].map((label) => ({
            label,
            decimals: 2,
          })),
          { label: 'Opposite sign', format: 'percent' },
        ],
        rows: [Object.values(statistics)],
        note: "A revision is today's estimate less the real-time one. Noise to signal divides its root mean square by the standard deviation of today's estimate.",
      },
    ],
  };
  const sentence = `In real time it had the opposite sign in ${formatNumber(statistics.oppositeSignShare, 'percent', 0)} of ${rows.length} periods.`;
  return { statistics, section, sentence };
}

export function buildTrendCycleResult(inputs: TrendCycleInputs): AnalysisOutput {
  const { frame, filter, isPerCent, options } = inputs;
  const [column] = frame.columns;
  const estimate = estimateCycle(inputs);
  const { cycle, model, extremePeriods } = estimate;
  const trend = addScaledVector(column.values, cycle, -1);
  const halfWidth = normalCriticalValue(0.9);
  const band = model && {
    lower: addScaledVector(cycle, model.standardErrors, -halfWidth),
    upper: addScaledVector(cycle, model.standardErrors, halfWidth),
  };
  const unit = isPerCent ? 'Per cent of the trend (100 × log)' : (column.unit ?? 'In the units of the series');
  const realTime = computeRealTimeCycle(inputs, estimate);
  const comparison = realTime && compareWithRealTime(inputs, cycle, realTime, unit);
  const series = { trend, cycle, ...band, ...(realTime && { realTimeCycle: realTime }) };
  const last = cycle.findLastIndex(Number.isFinite);
  const format = (value: number): string => (isPerCent ? `${formatNumber(value, 'fixed', 1)}%` : formatNumber(value));
  const x = frame.periods;
  const bandLayers: Layer[] = band ? [{ kind: 'band', name: '90%', x, ...band, colour: 0, opacity: 0.2 }] : [];
  const note = `From ${filter.title}. ${methodNotes[options.method]}`;
  return {
    summary: [
      `The cycle of ${column.name} is ${format(cycle[last])} in ${formatRowPeriod(frame, last)}${band ? ` (90% band: ${format(band.lower[last])} to ${format(band.upper[last])})` : ''}, by ${filter.title}.`,
      `Its standard deviation is ${format(standardDeviation(dropMissing(cycle)))}.`,
      ...(isPerCent
        ? [
            "The series was filtered as 100 × log, because the dataset's transformation is a growth rate or a logarithm.",
          ]
        : []),
      ...describeExtremePeriods(extremePeriods, frame.frequency),
      ...(comparison ? [comparison.sentence] : []),
    ].join(' '),
    values: {
      periods: listPeriodLabels(frame),
      ...buildSeriesValues(series),
      unit,
      parameters: model?.parameters,
      revisions: comparison?.statistics,
      extremePeriods: buildExtremePeriodValues(extremePeriods, frame.frequency),
    },
    sections: [
      {
        title: 'Trend and cycle',
        items: [
          buildTimeChart(frame, { id: 'cycle', title: `The cycle of ${column.name}`, subtitle: unit, note }, [
            ...buildExtremePeriodLayers(extremePeriods),
            ...bandLayers,
            zeroRule,
            { kind: 'line', name: 'Cycle', x, y: cycle, colour: 0 },
          ]),
          buildTimeChart(
            frame,
            { id: 'trend', title: 'The series and its trend', subtitle: formatSeriesSubtitle(column) },
            [
              { kind: 'line', name: 'Series', x, y: column.values, colour: 'ink', weight: 'thin' },
              { kind: 'line', name: 'Trend', x, y: trend, colour: 0 },
            ],
          ),
          buildRecentTable(
            frame,
            { id: 'latest-cycle', title: 'The latest estimates', note: `${formatSeriesSubtitle(column)}. ${note}` },
            {
              Series: column.values,
              Trend: trend,
              Cycle: cycle,
              ...(band && { '90% from': band.lower, '90% to': band.upper }),
            },
          ),
          ...(model ? [buildParameterTable(model.parameters)] : []),
        ],
      },
      ...(comparison ? [comparison.section] : []),
    ],
    warnings: [
      ...inputs.warnings,
      ...warnIf(
        model?.isConverged === false,
        'not-converged',
        'The posterior of the unobserved-components model has no clear mode, so the band may be too narrow.',
      ),
      ...warnIf(
        realTime !== undefined && !comparison,
        'no-real-time-estimates',
        `Fewer than ${minComparedCount} vintages give an estimate for their last period, so real-time and final estimates are not compared.`,
      ),
    ],
    outputs: { components: buildOutputFrame(frame, series) },
  };
}
