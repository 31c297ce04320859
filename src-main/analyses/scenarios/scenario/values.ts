/** The `values` fields of a scenario, and its output frame. */
import { transformTitles, type Column, type Frame } from '../../../contract/data.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import { column } from '../../../numerics/linear-algebra/matrix.ts';
import { maxAbsoluteValue } from '../../../numerics/linear-algebra/vectors.ts';
import { buildExtremePeriodValues } from '../../extreme-periods.ts';
import { getQuantile, reportedLevels } from '../../forecasting/forecast/outlook.ts';
import { keyByNames } from '../../key-by-names.ts';
import type { ScenarioData } from './data.ts';
import { baselineName } from './inputs.ts';
import { formatCellPeriod } from './measures.ts';
import type { StageSummary } from './outlook.ts';
import type { RunView } from './view.ts';

/** One series' elements of a path, from horizon 1. */
function pickSeries({ series, periods, firstStep }: ScenarioData, path: Float64Array, variable: number): Float64Array {
  return column({ rows: periods.length, columns: series.length, data: path }, variable).slice(firstStep);
}

function keyBySeries(data: ScenarioData, path: Float64Array): Record<string, Float64Array> {
  return Object.fromEntries(data.series.map(({ name }, variable) => [name, pickSeries(data, path, variable)]));
}

function listMeasureValues({ data, views }: RunView, scenario: string, stage: string, summary: StageSummary): object[] {
  return views.flatMap(({ variable, measure }, i) =>
    summary.views[i]
      .filter(({ step }) => step >= data.firstStep)
      .map((point) => ({
        ...{
          scenario,
          stage,
          series: data.series[variable].name,
          measure,
          period: point.label,
          mean: point.mean,
          sd: point.sd,
        },
        quantiles: Object.fromEntries(reportedLevels.map((level) => [level, getQuantile(point, level)])),
      })),
  );
}

function buildScenarioValues({ data, forecasts, scenarios }: RunView, index: number): object {
  const { conditioned, final, plausibility, effectiveShare = null } = forecasts.scenarios[index];
  const { shockNames } = forecasts.fit;
  const subtractMeans = (later: StageSummary, earlier: StageSummary): object =>
    keyBySeries(
      data,
      later.means.map((value, cell) => value - earlier.means[cell]),
    );
  return {
    name: scenarios[index].name,
    mean: keyBySeries(data, final.means),
    sd: keyBySeries(data, final.sds),
    conditionEffect: subtractMeans(conditioned, forecasts.baseline),
    judgementEffect: subtractMeans(final, conditioned),
    plausibility: plausibility
      ? {
          chiSquare: plausibility.chiSquare,
          degreesOfFreedom: plausibility.degreesOfFreedom,
          pValue: plausibility.pValue,
          largestShock: maxAbsoluteValue(plausibility.shocks.data),
          shocks: keyByNames(
            shockNames,
            shockNames.map((_, j) => column(plausibility.shocks, j).slice(data.firstStep)),
          ),
        }
      : null,
    effectiveShare,
  };
}

export function buildValues(run: RunView): Record<string, unknown> {
  const { data, forecasts, scenarios } = run;
  const [main] = forecasts.scenarios;
  return {
    periods: data.periods.slice(data.firstStep).map((period) => formatPeriod(period, data.frequency)),
    baseline: keyBySeries(data, forecasts.baseline.means),
    baselineSd: keyBySeries(data, forecasts.baseline.sds),
    scenario: keyBySeries(data, main.final.means),
    scenarioSd: keyBySeries(data, main.final.sds),
    scenarios: scenarios.map((_, index) => buildScenarioValues(run, index)),
    measures: [
      ...listMeasureValues(run, baselineName, 'model', forecasts.baseline),
      ...forecasts.scenarios.flatMap(({ conditioned, final }, i) => [
        ...(scenarios[i].judgements.length > 0
          ? listMeasureValues(run, scenarios[i].name, 'conditioned', conditioned)
          : []),
        ...listMeasureValues(run, scenarios[i].name, 'final', final),
      ]),
    ],
    extremePeriods: buildExtremePeriodValues(forecasts.fit.extremePeriods ?? [], data.frequency),
  };
}

/**
 * The transformed series' means after each stage, as `SERIES model`, `SERIES conditioned` and `SERIES final`, each with a
 * column `… sd`. The columns of a further scenario start with its name and a colon.
 */
export function buildStageFrame({ data, forecasts, scenarios }: RunView): Frame {
  const buildColumns = (prefix: string, stageName: string, { means, sds }: StageSummary): Column[] =>
    data.series.flatMap(({ name, transform }, variable) =>
      Object.entries({ '': means, ' sd': sds }).map(([suffix, path]) => ({
        name: `${prefix}${name} ${stageName}${suffix}`,
        unit: transformTitles[transform],
        values: pickSeries(data, path, variable),
      })),
    );
  const record = {
    kind: 'scenario',
    series: data.series.map(({ name, transform, headlineMeasure }) => ({ name, transform, headlineMeasure })),
    scenarios: scenarios.map(({ name, judgements }) => ({
      name,
      judgements: judgements.map((judgement) => ({
        ...judgement.settings,
        measure: judgement.measure,
        period: formatCellPeriod(data, judgement),
      })),
    })),
  };
  return {
    frequency: data.frequency,
    periods: Int32Array.from(data.periods.slice(data.firstStep)),
    columns: [
      ...buildColumns('', 'model', forecasts.baseline),
      ...forecasts.scenarios.flatMap(({ conditioned, final }, i) => {
        const prefix = i === 0 ? '' : `${scenarios[i].name}: `;
        return [...buildColumns(prefix, 'conditioned', conditioned), ...buildColumns(prefix, 'final', final)];
      }),
    ],
    record,
  };
}
