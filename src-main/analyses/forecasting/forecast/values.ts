/** The forecast's `values` fields and its output frame. */
import type { Frame } from '../../../contract/data.ts';
import { listMeasures } from '../../../contract/measures.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import { predictiveQuantile } from '../../../econometrics/forecasting/predictive.ts';
import { formatRowPeriod } from '../../../series/frame.ts';
import { getQuantile, listMeasurePaths, reportedLevels, type Outlook } from './outlook.ts';

function keyByLevel(computeQuantile: (level: number) => number | null): Record<string, number | null> {
  return Object.fromEntries(reportedLevels.map((level) => [level, computeQuantile(level)]));
}

/** Of the transformed targets. */
export function listForecastValues({ setup, end, outputs, futurePeriods }: Outlook): object[] {
  const origin = formatRowPeriod(setup.frame, end - 1);
  return setup.targets.flatMap(({ name }, target) =>
    setup.models.flatMap(({ id }, model) =>
      setup.horizons.flatMap((horizon) => {
        const { point = NaN, distribution } = outputs[model]?.predictions[target][horizon - 1] ?? {};
        if (!Number.isFinite(point)) return [];
        const period = formatPeriod(futurePeriods[horizon - 1], setup.frame.frequency);
        const quantiles = distribution ? keyByLevel((level) => predictiveQuantile(distribution, level)) : null;
        return [{ model: id, target: name, origin, horizon, period, forecast: point, quantiles }];
      }),
    ),
  );
}

export function listMeasureValues(outlook: Outlook): object[] {
  const { targets, models, frame } = outlook.setup;
  return targets.flatMap(({ name }, target) =>
    listMeasures(frame.frequency).flatMap((measure) =>
      listMeasurePaths(outlook, target, measure).flatMap(({ model, points }) =>
        points.map((point) => ({
          ...{ model: models[model].id, target: name, measure, period: point.label, mean: point.mean },
          quantiles: point.quantiles ? keyByLevel((level) => getQuantile(point, level)) : null,
        })),
      ),
    ),
  );
}

/** The point forecasts of the transformed targets, as `TARGET MODEL`. */
export function buildForecastFrame({ setup, outputs, futurePeriods }: Outlook): Frame {
  const columns = setup.targets.flatMap(({ name, unit }, target) =>
    setup.models.map(({ id }, model) => ({
      name: `${name} ${id}`,
      unit,
      values: Float64Array.from(setup.steps, (step) =>
        setup.horizons.includes(step) ? (outputs[model]?.predictions[target][step - 1].point ?? NaN) : NaN,
      ),
    })),
  );
  return {
    frequency: setup.frame.frequency,
    periods: Int32Array.from(futurePeriods),
    columns: columns.filter(({ values }) => values.some(Number.isFinite)),
  };
}
