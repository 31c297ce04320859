/** The `values` fields of a competition by day. Each entry has `monthOfQuarter` or `dayOfQuarter`. */
import { formatPeriod } from '../../../../contract/periods.ts';
import { predictiveVariance } from '../../../../econometrics/forecasting/predictive.ts';
import { toFiniteOrNull } from '../../../finite-or-null.ts';
import { listCompetitionScoreValues, listCompetitionTestValues, listConfidenceSetValues } from '../values.ts';
import type { DayOfQuarter } from './inputs.ts';
import type { Samples, ScoredSample } from './sample.ts';

function buildDayField({ unit, number }: DayOfQuarter): object {
  return { [`${unit}OfQuarter`]: number };
}

/** Every forecast whose quarter the data reach. */
function listForecastValues({ design, boards }: ScoredSample): object[] {
  const { setup, windows, horizons, days, origins } = design;
  const { periods } = setup.frame;
  return setup.models.flatMap(({ id }, model) =>
    setup.targets.flatMap(({ name, values }, target) =>
      windows.flatMap(({ quarter, day, dayIndex }) =>
        horizons.flatMap((horizon, h) => {
          const row = quarter - periods[0];
          const prediction = boards[dayIndex].getPrediction(model, row - origins[0], target, h);
          if (!prediction || row + horizon >= values.length) return [];
          return {
            model: id,
            target: name,
            origin: formatPeriod(quarter, 'quarterly'),
            ...buildDayField(days[dayIndex]),
            asOf: formatPeriod(day, 'daily'),
            horizon,
            forecast: prediction.point,
            sd: prediction.distribution ? toFiniteOrNull(Math.sqrt(predictiveVariance(prediction.distribution))) : null,
            actual: toFiniteOrNull(values[row + horizon]),
          };
        }),
      ),
    ),
  );
}

function buildSampleValues({ design: { days }, boards, sets }: ScoredSample): object {
  const listByDay = (list: (day: number) => { horizon: number }[]): object[] =>
    days.flatMap((day, i) =>
      list(i).map((entry) => ({ ...buildDayField(day), ...entry, horizon: entry.horizon - day.lag })),
    );
  return {
    scores: listByDay((day) => listCompetitionScoreValues(boards[day])),
    tests: listByDay((day) => listCompetitionTestValues(boards[day])),
    ...(sets && { confidenceSets: listByDay((day) => listConfidenceSetValues(boards[day], sets[day])) }),
  };
}

export function buildByDayValues({ all, dominantPeriods, withoutDominant, subperiods }: Samples): object {
  const { setup, horizons } = all.design;
  return {
    benchmark: setup.models[all.boards[0].benchmark].id,
    forecasts: listForecastValues(all),
    ...buildSampleValues(all),
    dominantDates: dominantPeriods.flatMap((byHorizon, target) =>
      byHorizon.flatMap((periods, h) =>
        periods.length === 0
          ? []
          : {
              target: setup.targets[target].name,
              horizon: horizons[h],
              periods: periods.map((period) => formatPeriod(period, 'quarterly')),
            },
      ),
    ),
    withoutDominantDates: withoutDominant ? buildSampleValues(withoutDominant) : null,
    subperiods: subperiods.map((sample) => ({ subperiod: sample.name, ...buildSampleValues(sample) })),
  };
}
