/** The series of a unit-root or cointegration test, which are levels rather than the dataset's stationary form. */
import { transformTitles, type Column, type Frame } from '../../contract/data.ts';
import { advanced, option, preparationOptions } from '../../contract/options.ts';
import { findNumericColumn, requireVariation } from '../../series/frame.ts';
import { isLogarithmic, prepareSeries, resolveTransform, type Preparation } from '../../series/transform.ts';
import { requireConsecutiveRows } from './sample.ts';

export const levelPreparationOptions = {
  ...preparationOptions,
  transforms: option(
    preparationOptions.transforms,
    'Transformations',
    "For each series, a transformation or a FRED code. Default: the logarithm if the dataset's own transformation is a growth rate or a logarithm, otherwise the level.",
    advanced,
  ),
};

/** Each column keeps the transformation that it was given in `transform`. */
export function prepareLevels(data: Frame, names: readonly string[], preparation: Preparation): Frame {
  const stored = names.map((name) => findNumericColumn(data, name, 'series'));
  const transforms: Preparation['transforms'] = {
    ...Object.fromEntries(
      stored.map((column) => [column.name, isLogarithmic(column.transform ?? 'level') ? 'log' : 'level']),
    ),
    ...preparation.transforms,
  };
  const frame = requireConsecutiveRows(prepareSeries(data, names, { ...preparation, transforms }));
  for (const name of names) requireVariation(frame, name, 'series');
  return {
    ...frame,
    columns: frame.columns.map((column) => ({ ...column, transform: resolveTransform(column, { transforms }) })),
  };
}

/** For example `log(GDP)`. */
export function formatLevelName({ name, transform = 'level' }: Column): string {
  return transform === 'level'
    ? name
    : transform === 'log'
      ? `log(${name})`
      : `${name} (${transformTitles[transform].toLowerCase()})`;
}
