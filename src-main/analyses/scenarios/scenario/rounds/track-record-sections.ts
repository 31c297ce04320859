/** The track record: a table, hedgehog charts and a verdict for the briefing, and the details for its annex. */
import type { Chart, Layer, LineLayer } from '../../../../contract/chart.ts';
import { formatPeriod } from '../../../../contract/periods.ts';
import type { Cell, Table, TableColumn } from '../../../../contract/result.ts';
import { judgementTestDesign } from '../../../../econometrics/evaluation/issued-forecasts.ts';
import { formatNumber } from '../../../../presentation/numbers.ts';
import { formatCount } from '../../../../presentation/text.ts';
import type { OutputSection } from '../../../definition.ts';
import { formatLongName } from '../../../series-labels.ts';
import { cutOutliers } from '../../../shared-scale.ts';
import { getHeadlineView } from '../outlook.ts';
import { chooseSummaryDecimals, getViewHistory } from '../view.ts';
import { stageNames, type StageName } from './record.ts';
import { computeScores, groupByHorizon, scoreAuthors, type SeriesRecord } from './track-record.ts';
import type { RoundView } from './view.ts';

const limits = { historyBeforeFirstRound: 4, errorRows: 12, minRoundsForCut: 8 };

const stageLabels = { model: 'Model alone', conditioned: 'With conditions', final: 'With judgement' };

const toColumns = (labels: readonly string[]): TableColumn[] => labels.map((label) => ({ label }));
const toCount = (value: number): Cell => ({ value, format: 'integer' });
const toPercent = (value: number): Cell => ({ value, format: 'percent', decimals: 0 });

/** Each series' rows, with its name in the first. `toCell` gives a number the series' decimals. */
function listRows(
  run: RoundView,
  records: readonly SeriesRecord[],
  extraDecimals: number,
  buildRows: (record: SeriesRecord, toCell: (value: number) => Cell) => Cell[][],
): Cell[][] {
  return records.flatMap((record) => {
    const decimals = chooseSummaryDecimals(run, getHeadlineView(run.data, record.variable)) + extraDecimals;
    const name = formatLongName(run.data.series[record.variable]);
    return buildRows(record, (value) => ({ value, decimals })).map((row, i) => [i === 0 ? name : '', ...row]);
  });
}

function buildSummaryTable(run: RoundView, records: readonly SeriesRecord[]): Table {
  return {
    id: 'track-record',
    title: 'Root mean squared errors of earlier rounds',
    columns: toColumns(['Variable', 'Forecasts', ...Object.values(stageLabels), 'In the 90% band']),
    rows: listRows(run, records, 0, ({ points }, toCell) => {
      const scores = computeScores(points);
      const errors = stageNames.map((stage) => toCell(scores[stage].rmse));
      return [[toCount(points.length), ...errors, toPercent(scores.final.coverage)]];
    }),
    note: 'The forecasts as they were made, at all horizons, against the latest data and in the units of the fans. The band is that of the final forecast; it has no width where a condition fixed the series.',
  };
}

function buildDetailTables(run: RoundView, records: readonly SeriesRecord[]): Table[] {
  const format = (period: number): string => formatPeriod(period, run.data.frequency);
  const tables: Table[] = [
    {
      id: 'track-record-horizons',
      title: 'Scores by horizon',
      columns: toColumns([
        'Variable',
        'Horizon',
        'Rounds',
        'Forecast',
        'Mean error',
        'RMSE',
        'CRPS',
        'In the 90% band',
      ]),
      rows: listRows(run, records, 1, ({ points }, toCell) =>
        groupByHorizon(points).flatMap(([horizon, own]) => {
          const scores = computeScores(own);
          return stageNames.map((stage, i) => {
            const { meanError, rmse, crps, coverage } = scores[stage];
            const heading = i === 0 ? [toCount(horizon), toCount(own.length)] : ['', ''];
            return [...heading, stageLabels[stage], ...[meanError, rmse, crps].map(toCell), toPercent(coverage)];
          });
        }),
      ),
      note: 'An error is the outturn less the mean forecast. The CRPS scores the whole fan, from its 19 percentiles; lower is better.',
    },
    {
      id: 'track-record-authors',
      title: 'Judgement by author',
      columns: toColumns(['Variable', 'Author', 'Forecasts', 'RMSE without', 'RMSE with']),
      rows: listRows(run, records, 1, ({ points }, toCell) =>
        scoreAuthors(points).map((each) => [
          each.author,
          toCount(each.count),
          toCell(each.rmseWithout),
          toCell(each.rmseWith),
        ]),
      ),
      note: "Over the forecasts that the author's judgements moved, directly or through the model, with all other judgements in place. These differences are not tested.",
    },
    {
      id: 'track-record-errors',
      title: 'The latest errors',
      columns: toColumns(['Variable', 'Period', 'Data to', 'Outturn', ...Object.values(stageLabels)]),
      rows: listRows(run, records, 1, ({ points }, toCell) =>
        points
          .toSorted((a, b) => a.period - b.period)
          .slice(-limits.errorRows)
          .map((point) => [
            format(point.period),
            format(point.origin),
            ...[point.outturn, ...stageNames.map((stage) => point.outturn - point[stage].mean)].map(toCell),
          ]),
      ),
      note: 'The last three columns are the outturn less the mean forecast.',
    },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

function buildHedgehogChart(run: RoundView, { variable, issued }: SeriesRecord, size: Chart['size']): Chart {
  const history = getViewHistory(run.data, getHeadlineView(run.data, variable));
  const firstRow = Math.max(
    0,
    history.periods.findIndex((period) => period >= issued[0].origin) - limits.historyBeforeFirstRound,
  );
  const buildLines = (stage: StageName, style: Pick<LineLayer, 'colour' | 'dashed' | 'weight'>): Layer[] =>
    issued.map(({ origin, points }) => {
      const anchor = history.periods.findLastIndex((period) => period < (points[0]?.period ?? origin));
      return {
        kind: 'line',
        name: stageLabels[stage],
        exportName: `${stageLabels[stage]}, ${formatPeriod(origin, run.data.frequency)}`,
        x: [history.periods[anchor], ...points.map(({ period }) => period)],
        y: [history.values[anchor], ...points.map((point) => point[stage].mean)],
        ...style,
      };
    });
  const layers: Layer[] = [
    ...buildLines('model', { colour: 'muted', dashed: true, weight: 'thin' }),
    ...buildLines('conditioned', { colour: 1, weight: 'thin' }),
    ...buildLines('final', { colour: 0 }),
    {
      kind: 'line',
      exportName: 'Data',
      x: history.periods.slice(firstRow),
      y: history.values.slice(firstRow),
      colour: 'ink',
      weight: 'bold',
    },
  ];
  const [id, title] = [`track-record-hedgehog/${history.name}`, formatLongName(history)];
  const note = 'The bold line is the latest data. Each round adds one line of each other kind; they may coincide.';
  const chart = { id, title, note, subtitle: history.unit, size, x: { frequency: run.data.frequency }, y: {}, layers };
  return issued.length < limits.minRoundsForCut ? chart : cutOutliers(chart);
}

function describeVerdicts({ data }: RoundView, records: readonly SeriesRecord[]): string {
  const { minRoundCount, maxHorizon } = judgementTestDesign;
  const sentences = records.flatMap(({ variable, verdict }) => {
    if (!verdict || verdict.verdict === 'too-few-rounds') return [];
    const finding = {
      helped: 'judgement has reduced the errors',
      hurt: 'judgement has increased the errors',
      undecided: 'the record does not show whether judgement helps',
    }[verdict.verdict];
    return `${formatLongName(data.series[variable])}: ${finding} (${verdict.roundCount} rounds, p-value ${formatNumber(verdict.pValue, 'p-value')}).`;
  });
  const counts = records.flatMap(({ verdict }) => (verdict?.verdict === 'too-few-rounds' ? [verdict.roundCount] : []));
  if (counts.length === 0) return sentences.join(' ');
  const count = Math.max(...counts);
  return [
    ...sentences,
    `${sentences.length > 0 ? 'For the other targets it' : 'It'} is too early to say whether judgement helps.`,
    `A test needs ${minRoundCount} rounds with a judgement and with outturns up to horizon ${maxHorizon}. ${count === 0 ? 'No round has those yet' : `The record has ${count}, so it needs ${formatCount(minRoundCount - count, 'more round')}`}.`,
  ].join(' ');
}

/** The section for the briefing, and that for its annex. */
export function buildTrackRecordSections(
  run: RoundView,
  records: readonly SeriesRecord[],
): [OutputSection, OutputSection] {
  const main = { id: 'track-record', title: 'Track record' };
  const details = { id: 'track-record-details', title: 'Forecast errors', items: buildDetailTables(run, records) };
  if (records.length === 0) {
    const text = "No forecast has an outturn yet. Each round's forecasts are kept, and scored here as the data arrive.";
    return [{ ...main, text, items: [] }, details];
  }
  const charts = records.map((record) => buildHedgehogChart(run, record, records.length > 1 ? 'half' : 'full'));
  return [
    { ...main, text: describeVerdicts(run, records), items: [buildSummaryTable(run, records), ...charts] },
    details,
  ];
}
