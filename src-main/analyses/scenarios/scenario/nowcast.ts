/** A nowcast as a condition, with its uncertainty, on the first period that has not been published. */
import type { Frame, Transform } from '../../../contract/data.ts';
import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import { formatList } from '../../../presentation/text.ts';
import { findColumn, formatFrameSpan } from '../../../series/frame.ts';
import { transformColumn } from '../../../series/transform.ts';
import { createOptionError } from '../../option-errors.ts';
import { dropPublished, type Resolved, type ScenarioCondition } from './conditions.ts';
import type { ScenarioData } from './data.ts';
import { createCellConstraint, findStep, visitLevels, type Cell } from './measures.ts';

interface NowcastRecord {
  readonly kind: 'nowcast';
  readonly target: string;
  readonly transform: Transform;
}

/** The cell on each path, under a transformation that is not the model's. */
function computeTransformedValues(
  data: ScenarioData,
  { variable, step }: Cell,
  transform: Transform,
  paths: Matrix,
): Float64Array {
  const { name, levels: history } = data.series[variable];
  const end = history.length + step + 1;
  const periods = Int32Array.from({ length: end }, (_, row) => data.periods[0] - history.length + row);
  const frame = { frequency: data.frequency, periods, columns: [] };
  const values = new Float64Array(paths.rows);
  visitLevels(data, { variable, stepCount: step + 1 }, paths, (levels, path) => {
    [values[path]] = transformColumn(frame, { name, values: levels }, transform, { start: end - 1, end }).values;
  });
  return values;
}

/** @param frame The output of a `nowcast` run: the columns `TARGET` and `TARGET sd`. */
export function resolveNowcast(data: ScenarioData, frame: Frame): Resolved<ScenarioCondition> {
  const fail = (message: string, remedy: string): never => {
    throw createOptionError('nowcast', 'bad-nowcast', message, remedy);
  };
  if (frame.record?.kind !== 'nowcast')
    fail(
      'The dataset in nowcast is not the output of a nowcast run.',
      'Name one as run:ID/nowcast, or give the value as a condition with sd.',
    );
  if (frame.frequency !== data.frequency)
    fail(
      `The nowcast is ${frame.frequency}, but the model's data are ${data.frequency}.`,
      'Use data of the same frequency.',
    );
  const { target, transform } = frame.record as NowcastRecord;
  const names = data.series.map(({ name }) => name);
  const variable = names.indexOf(target);
  if (variable < 0)
    throw createOptionError(
      'nowcast',
      'series-not-modelled',
      `The nowcast is of "${target}", which is not among the forecast's series: ${formatList(names, 8)}.`,
      'Add it to targets. If the model observes it under another name or unit, as a DSGE model may, nowcast that observable instead.',
    );
  const [means, sds] = [target, `${target} sd`].map((name) => findColumn(frame, name, 'nowcast').values);
  const conditions = Array.from(frame.periods).flatMap((period, row): ScenarioCondition[] => {
    const cell = { variable, measure: 'transformed', step: findStep(data, period) } as const;
    if (cell.step >= data.periods.length || !Number.isFinite(means[row] + sds[row])) return [];
    const constraint = createCellConstraint(data, cell);
    const evaluate =
      transform === data.series[variable].transform
        ? constraint.evaluate
        : (paths: Matrix) => computeTransformedValues(data, cell, transform, paths);
    const distribution = { kind: 'distribution', mean: means[row], sd: sds[row] } as const;
    return [
      {
        ...constraint,
        evaluate,
        target: distribution,
        option: 'nowcast',
        source: 'nowcast',
        nowcastTransform: transform,
      },
    ];
  });
  if (conditions.length === 0)
    fail(
      `The nowcast is for ${formatFrameSpan(frame)}, and has no value up to ${formatPeriod(data.periods[data.periods.length - 1], data.frequency)}, where the forecast ends.`,
      'Use newer data for the model, or a longer horizon.',
    );
  const { items, warnings } = dropPublished(data, conditions, {
    code: 'condition-published',
    subject: 'The nowcast of',
  });
  return { items: items.slice(0, 1), warnings };
}
