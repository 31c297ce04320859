import { z } from 'zod';
import type { Chart } from '../../../contract/chart.ts';
import type { Column, Frame } from '../../../contract/data.ts';
import { formatPeriodCount } from '../../../contract/periods.ts';
import { mean, dropMissing, quantiles, standardDeviation } from '../../../numerics/statistics.ts';
import { chooseDecimals } from '../../../presentation/numbers.ts';
import { formatCount } from '../../../presentation/text.ts';
import { listNumericNames, formatRowPeriod, formatFrameSpan } from '../../../series/frame.ts';
import { prepareSeries } from '../../../series/transform.ts';
import { defineAnalysis } from '../../definition.ts';
import { distinct, numericColumnName, option, preparationOptions } from '../../../contract/options.ts';

const maxChartCount = 12;
const moments = ['mean', 'sd', 'min', 'median', 'max'] as const;

type Statistics = Record<(typeof moments)[number], number | null> & {
  series: string;
  first: string | null;
  last: string | null;
  count: number;
  gaps: number;
};

function computeStatistics(frame: Frame, column: Column): Statistics {
  const values = dropMissing(column.values);
  const count = values.length;
  const first = column.values.findIndex((value) => !Number.isNaN(value));
  const last = column.values.findLastIndex((value) => !Number.isNaN(value));
  const [min, median, max] = count > 0 ? quantiles(values, [0, 0.5, 1]) : [null, null, null];
  return {
    series: column.name,
    first: count > 0 ? formatRowPeriod(frame, first) : null,
    last: count > 0 ? formatRowPeriod(frame, last) : null,
    count,
    gaps: count > 0 ? last - first + 1 - count : 0,
    mean: count > 0 ? mean(values) : null,
    sd: count > 1 ? standardDeviation(values) : null,
    min,
    median,
    max,
  };
}

function buildSeriesChart(frame: Frame, column: Column): Chart {
  return {
    id: `series/${column.name}`,
    title: column.name,
    subtitle: [column.description, column.unit].filter(Boolean).join('. '),
    size: frame.columns.length === 1 ? 'full' : 'half',
    x: { frequency: frame.frequency },
    y: {},
    layers: [{ kind: 'line', x: frame.periods, y: column.values, colour: 0 }],
  };
}

export const summaryStatistics = defineAnalysis({
  id: 'summary-statistics',
  title: 'Summary statistics',
  group: 'data',
  help: 'Gives the span, gaps, mean, standard deviation and range of each series after its transformation, with a chart of each.',
  references: [],
  needs: { data: 'required', model: 'none' },
  options: z.strictObject({
    series: option(distinct(numericColumnName).min(1).optional(), 'Series', 'Default: every numeric column.'),
    ...preparationOptions,
  }),
  presets: [
    {
      id: 'observables',
      title: 'The seven Smets–Wouters observables',
      description: 'US data, 1954Q3 to 2022Q2.',
      data: ['example:sw-observables'],
      options: {},
    },
  ],
  prepare: (options, resources) =>
    prepareSeries(resources.data(), options.series ?? listNumericNames(resources.data()), options),
  run(frame) {
    const statistics = frame.columns.map((column) => computeStatistics(frame, column));
    const incomplete = statistics.filter(({ count }) => count < frame.periods.length).length;
    const rows = statistics.map((row) => {
      const decimals = chooseDecimals(moments.map((moment) => row[moment] ?? 0));
      const cells = moments.map((moment) => ({ value: row[moment], decimals }));
      return [row.series, row.first, row.last, row.count, row.gaps, ...cells];
    });
    return {
      summary:
        `${formatCount(statistics.length, 'series', 'series')} over ${formatPeriodCount(frame.periods.length, frame.frequency)}, ` +
        `${formatFrameSpan(frame)}. ${incomplete === 0 ? 'No value is missing.' : `Values are missing in ${incomplete} of them.`}`,
      values: { statistics },
      sections: [
        {
          title: 'Statistics',
          items: [
            {
              id: 'summary-statistics',
              title: 'Summary statistics',
              columns: [
                ...['Series', 'First', 'Last'].map((label) => ({ label })),
                ...['Count', 'Gaps'].map((label) => ({ label, format: 'integer' as const })),
                ...['Mean', 'S.d.', 'Minimum', 'Median', 'Maximum'].map((label) => ({ label })),
              ],
              rows,
              note: 'After transformation. Gaps are missing values between the first and the last. The standard deviation divides by n − 1.',
            },
          ],
        },
        {
          title: 'Charts',
          text: frame.columns.length > maxChartCount ? `The first ${maxChartCount} series.` : undefined,
          items: frame.columns.slice(0, maxChartCount).map((column) => buildSeriesChart(frame, column)),
        },
      ],
      outputs: { transformed: frame },
    };
  },
});
