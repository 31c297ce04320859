import { fromFailure } from '../../../contract/errors.ts';
import { mean, sum } from '../../../numerics/statistics.ts';
import { sliceFrame } from '../../../series/frame.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { buildDistressChart } from '../charts.ts';
import { methodTitles } from '../covar-options.ts';
import { toDisplayedLosses } from '../signs.ts';
import type { BacktestPanel } from './options.ts';
import {
  computeCovarComparisons,
  buildCovarBacktestRecord,
  type CovarBacktestRecord,
  isNeverExceeded,
} from './scores.ts';
import { buildCovarComparisonTable, buildCovarCoverageTable, buildCovarScoreTable } from './tables.ts';
import type { CovarForecastBlock } from './tasks.ts';
import { listCovarBacktestWarnings } from './warnings.ts';

/** Institutions with a chart and traffic lights of their own. `values` and the output hold all. */
const maxInstitutionsShown = 4;

function buildSummary({ options }: BacktestPanel, scored: readonly CovarBacktestRecord[], bestIndex: number): string {
  if (scored.length === 0) return 'No day of distress has a forecast, so there is nothing to judge them by.';
  const counts = scored.map(({ methods }) => methods[bestIndex].count);
  const title = methodTitles[options.methods[bestIndex]];
  const lead =
    options.methods.length > 1
      ? `Of ${options.methods.length} methods, ${title} has the lowest mean score. Its CoVaR`
      : `CoVaR by the ${title} method`;
  return `${lead} was exceeded on ${sum(counts.map(({ exceedances }) => exceedances))} of ${sum(scored.map(({ scoredDays }) => scoredDays))} days of distress, against ${sum(counts.map(({ expected }) => expected)).toFixed(1)} expected. At the 5% level, that rate is rejected for ${counts.filter(({ pValue }) => pValue !== null && pValue < 0.05).length} of ${scored.length} institutions.${options.methods.length > 1 && isNeverExceeded(scored) ? ' As no method was ever exceeded, the scores only say which is mildest.' : ''}`;
}

export function buildCovarBacktestResult(panel: BacktestPanel, blocks: readonly CovarForecastBlock[]): AnalysisOutput {
  const { options } = panel;
  const calendar = sliceFrame(panel.calendar, options.window);
  const days = calendar.periods.length;
  const records = panel.institutions.map((_, i) => buildCovarBacktestRecord(panel, blocks, i));
  const [{ name: first, failure: refusal }] = records;
  if (refusal && records.every(({ missingDays }) => missingDays === days)) {
    throw fromFailure({ ...refusal, message: `No day has a forecast by every method. ${first}: ${refusal.message}` });
  }
  const scored = records.filter(({ scoredDays }) => scoredDays > 0);
  const totals = options.methods.map((_, m) => sum(scored.map(({ methods }) => sum(methods[m].scores))));
  const bestIndex = totals.indexOf(Math.min(...totals));
  const shown = scored.slice(0, maxInstitutionsShown);
  const groups = [...(scored.length > 1 ? [scored] : []), ...shown.map((record) => [record])];
  const charts = shown.map(({ name, losses, inDistress, methods, scoredDays }) =>
    buildDistressChart(options, calendar, {
      id: `covar-path/${name}`,
      title: `${name}: CoVaR exceeded on ${methods[bestIndex].count.exceedances} of ${scoredDays} days of distress`,
      note: `Forecasts by the ${methodTitles[options.methods[bestIndex]]} method.`,
      losses,
      inDistress,
      lines: { CoVaR: methods[bestIndex].covar },
    }),
  );
  const columns = records.flatMap(({ name, valueAtRisk, methods }) => [
    { name: `${name} VaR`, values: toDisplayedLosses(options, valueAtRisk) },
    ...methods.map(({ covar }, m) => ({
      name: `${name} ${options.methods[m]}`,
      values: toDisplayedLosses(options, covar),
    })),
  ]);
  const text =
    scored.length > maxInstitutionsShown
      ? `Of the single institutions, the first ${maxInstitutionsShown} are shown.`
      : undefined;
  return {
    summary: buildSummary(panel, scored, bestIndex),
    values: {
      days,
      institutions: records.map((record) => ({
        name: record.name,
        distress: record.distress,
        methods: record.methods.map(({ count, scores }, m) => ({
          method: options.methods[m],
          ...count,
          score: scores.length > 0 ? mean(scores) : null,
        })),
        comparisons: computeCovarComparisons(options, [record]),
      })),
      comparisons: computeCovarComparisons(options, records),
    },
    sections: [
      {
        title: 'Did the forecasts hold?',
        text,
        items: [buildCovarCoverageTable(options, calendar, records), ...charts],
      },
      {
        title: 'Which method is best?',
        text,
        items: [
          buildCovarScoreTable(options, calendar, records),
          ...(options.methods.length > 1 ? groups.map((group) => buildCovarComparisonTable(options, group)) : []),
        ],
      },
    ],
    warnings: [...listCovarBacktestWarnings(panel, records, blocks), ...panel.warnings],
    outputs: { forecasts: { ...calendar, columns } },
  };
}
