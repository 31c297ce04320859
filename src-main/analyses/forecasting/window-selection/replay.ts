/** The window rules replayed at past origins, with everything chosen again at each. */
import { listActiveWarnings } from '../../../contract/conditional-warnings.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import { computeSquaredLossDifference } from '../../../econometrics/evaluation/accuracy.ts';
import { findDominantDates } from '../../../econometrics/evaluation/dominant-dates.ts';
import { windowRuleTitles } from '../../../models/selection/window-rules.ts';
import type { ExtremePeriod } from '../../../models/volatility.ts';
import { formatRowPeriod } from '../../../series/frame.ts';
import type { AnalysisOutput, Runner } from '../../definition.ts';
import { formatPeriodRanges } from '../../extreme-periods.ts';
import { measureAccuracy } from './accuracy.ts';
import { buildAccuracyTable } from './tables.ts';
import { buildHistoryCharts } from './charts.ts';
import { type WindowSelectionInputs, computeOutturns, listReplayOrigins } from './inputs.ts';
import { type OriginResult, originTask } from './tasks.ts';

export async function replayWindowRules(
  inputs: WindowSelectionInputs,
  runner: Runner<WindowSelectionInputs>,
  extremePeriods: readonly ExtremePeriod[],
): Promise<AnalysisOutput | undefined> {
  const { options, frame } = inputs;
  const attemptedOrigins = listReplayOrigins(inputs);
  if (attemptedOrigins.length === 0) return undefined;
  const outcomes = await Promise.all(
    attemptedOrigins.map((t) =>
      runner.attempt(originTask, { key: `origin ${t}`, input: t, stage: 'Replaying the origins' }),
    ),
  );
  const origins = attemptedOrigins.filter((_, k) => outcomes[k].ok);
  const originResults = outcomes.flatMap((outcome) => (outcome.ok ? [outcome.output] : []));
  const failures = outcomes.flatMap((outcome) => (outcome.ok ? [] : [outcome.failure]));
  if (originResults.length <= options.horizon) throw new AnalysisError(failures[0]);
  const outturns = computeOutturns(inputs);
  const computeErrors = (forecast: (each: OriginResult) => number): Float64Array =>
    Float64Array.from(originResults, (each, k) => outturns[origins[k] + options.horizon] - forecast(each));
  const benchmark = computeErrors((each) => each.benchmark);
  const errors = options.rules.map((_, r) => computeErrors(({ forecasts }) => forecasts[r]));
  const against = options.benchmarkWindow ? `a fixed window of ${options.benchmarkWindow}` : 'the whole sample';
  const span = `${origins.length} origins from ${formatRowPeriod(frame, origins[0])} to ${formatRowPeriod(frame, origins[origins.length - 1])}`;
  const accuracy = measureAccuracy(benchmark, errors, options);
  const { rules } = accuracy;
  const tables = [
    buildAccuracyTable(accuracy, options, {
      id: 'past-accuracy',
      title: 'Accuracy at past origins',
      note: `${span}, on today's vintage. The benchmark uses ${against}.`,
    }),
  ];
  let summary = ` Over ${span}, the RMSE of "${windowRuleTitles[rules[0].rule]}" was ${rules[0].ratio.toFixed(3)} times that of ${against}.`;
  const dominant = findDominantDates([benchmark, ...errors]);
  if (dominant) {
    const dropDominant = (ruleErrors: Float64Array): Float64Array =>
      ruleErrors.filter((_, k) => !dominant.indices.includes(k));
    const rest = measureAccuracy(dropDominant(benchmark), errors.map(dropDominant), options);
    const periods = dominant.indices.map((k) => frame.periods[origins[k] + options.horizon]);
    const dates = formatPeriodRanges(periods, frame.frequency);
    const note = `The outturns of ${dates} make ${Math.round(100 * dominant.share)}% of the squared error.`;
    tables.push(
      buildAccuracyTable(rest, options, {
        id: 'past-accuracy-without-dominant-dates',
        title: `Accuracy without ${dates}`,
        note,
      }),
    );
    summary += ` ${note} Without them the ratio is ${rest.rules[0].ratio.toFixed(3)}.`;
  }
  const charts = buildHistoryCharts(
    inputs,
    origins,
    originResults,
    computeSquaredLossDifference(benchmark, errors[0]),
    extremePeriods,
  );
  return {
    summary,
    values: {
      ...accuracy,
      origins: originResults.map(({ window, forecasts }, k) => ({
        origin: formatRowPeriod(frame, origins[k]),
        window,
        forecasts,
      })),
    },
    sections: [{ title: 'Past origins', items: [...tables, ...charts] }],
    warnings: listActiveWarnings([
      failures.length > 0,
      'origins-failed',
      `${failures.length} of ${attemptedOrigins.length} origins gave no forecast, and are left out. ${failures.at(0)?.message ?? ''}`,
    ]),
  };
}
