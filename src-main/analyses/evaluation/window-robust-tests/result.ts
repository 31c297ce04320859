import { formatPeriod, isRegular } from '../../../contract/periods.ts';
import type { LimitDraws } from '../../../econometrics/evaluation/robust/window-limits.ts';
import type { WindowOutcome } from '../../../econometrics/evaluation/robust/window-sweep.ts';
import { formatCount } from '../../../presentation/text.ts';
import { formatRowPeriod } from '../../../series/frame.ts';
import type { AnalysisOutput, OutputSection } from '../../definition.ts';
import { formatPValueClause } from '../../significance.ts';
import { computeAveragedForecasts } from './averaged-forecast.ts';
import { buildForecastByWindowChart } from './charts.ts';
import { buildAveragedForecastsTable } from './tables.ts';
import { buildWindowStatisticChart, buildWindowMseRatioChart } from './charts.ts';
import type { WindowRobustDesign } from './inputs.ts';
import { formatWindowNullHypothesis, buildWindowTestsTable, formatWindowRange } from './tables.ts';
import { buildWindowTestFamily, significanceLevels, testSingleWindow, type WindowTestFamily } from './test-families.ts';
import { listWindowRobustWarnings, listWindowDominantDateWarnings } from './warnings.ts';

export function buildWindowRobustResult(
  design: WindowRobustDesign,
  outcomes: readonly WindowOutcome[],
  draws: readonly LimitDraws[],
  ownWindowDraws?: Float64Array,
): AnalysisOutput {
  const { testInputs, sweep, windows, limits, ownWindow } = design;
  const families = limits.map((limit, i) => buildWindowTestFamily(limit, outcomes, draws[i]));
  const [main, encNew] = [families[0], families.at(1)];
  const singleWindowOutcome = outcomes.find(({ window }) => window === ownWindow);
  const singleWindowTest =
    singleWindowOutcome && testSingleWindow(main.limit, singleWindowOutcome, sweep.y.length, ownWindowDraws);
  const ratios = testInputs.candidates.length > 1 ? outcomes.map(({ mse }) => mse[1] / mse[0]) : undefined;
  const winner = sweep.test === 'non-nested' ? testInputs.candidates[main.best.statistic > 0 ? 1 : 0] : undefined;
  const averaged = buildAveragedForecastResult(design, outcomes[outcomes.length - 1].mse);
  const buildFamilyValues = ({ sup, average, best, path, limit }: WindowTestFamily): object => ({
    sup,
    average,
    windowAtSup: best.window,
    dimension: limit.dimension,
    byWindow: path,
  });
  return {
    summary:
      `Over ${formatWindowRange(design)}, the hypothesis that ${formatWindowNullHypothesis(design)} is ${main.sup.pValue < 0.05 ? '' : 'not '}rejected at 5% by the largest ${main.label} statistic ` +
      `(${formatPValueClause(main.sup.pValue)}; by the average, ${formatPValueClause(main.average.pValue)}).` +
      (encNew
        ? ` For ENC-NEW the largest has ${formatPValueClause(encNew.sup.pValue)} and the average ${formatPValueClause(encNew.average.pValue)}.`
        : '') +
      (winner ? ` At the largest, with a window of ${main.best.window}, ${winner.label} is the better.` : ''),
    values: {
      test: sweep.test,
      models: testInputs.candidates.map(({ name }) => name),
      scheme: sweep.scheme,
      sampleSize: sweep.y.length,
      lags: sweep.lags,
      blockLength: sweep.blockLength ?? null,
      levels: significanceLevels,
      windows,
      ...buildFamilyValues(main),
      winnerAtSup: winner?.name ?? null,
      coefficientsAtSup: main.best.coefficients ?? null,
      encNew: encNew ? buildFamilyValues(encNew) : null,
      ownWindow: singleWindowTest ?? null,
      mseRatios: ratios ?? null,
      averagedForecasts: averaged.values,
    },
    sections: [
      {
        title: 'Tests',
        items: [
          buildWindowTestsTable(design, families, singleWindowTest),
          ...families.map((family) => buildWindowStatisticChart(design, family, outcomes)),
          ...(ratios ? [buildWindowMseRatioChart(design, ratios)] : []),
        ],
      },
      ...averaged.sections,
    ],
    warnings: [...listWindowRobustWarnings(design), ...listWindowDominantDateWarnings(design)],
  };
}

/** @param mse Of each model, out of sample at the largest window. */
function buildAveragedForecastResult(
  design: WindowRobustDesign,
  mse: readonly number[],
): { values: object[]; sections: OutputSection[] } {
  const { testInputs, rows } = design;
  const { frame, horizon } = testInputs;
  const forecasts = computeAveragedForecasts(design, mse);
  const origin = formatRowPeriod(frame, rows.end - 1);
  const date = isRegular(frame.frequency)
    ? formatPeriod(frame.periods[rows.end - 1] + horizon, frame.frequency)
    : `${formatCount(horizon, 'step')} after ${origin}`;
  const table = buildAveragedForecastsTable(design, forecasts, origin, date);
  const chart = buildForecastByWindowChart(design, forecasts, date);
  return {
    values: forecasts.map(({ model, forecast, lower, upper, standardError, byWindow }) => {
      return { model, origin, horizon, forecast, lower, upper, standardError, byWindow };
    }),
    sections: forecasts.length > 0 ? [{ title: 'Averaged forecast', items: [table, chart] }] : [],
  };
}
