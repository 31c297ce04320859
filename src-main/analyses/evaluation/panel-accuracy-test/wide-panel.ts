/**
 * The importer pivots a long table with a "date" or "year" column into series named UNIT_COLUMN. This module converts
 * them back.
 */
import type { Column, Frame } from '../../../contract/data.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import { findNumericColumn, listNumericNames } from '../../../series/frame.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import type { PanelAccuracyOptions } from './options.ts';

export const randomWalk = 'random-walk';

export function isWidePanel(data: Frame): boolean {
  return data.frequency !== 'undated';
}

/** The data with a row for each unit and date. */
export function convertToLongTable(data: Frame, options: PanelAccuracyOptions): Frame {
  if (!isWidePanel(data)) return data;
  const { actual, forecasts = [], lossDifference, cluster, forecaster, where } = options;
  const keepRows = 'import the file with the frequency "undated", which keeps its rows and labels';
  const labelColumn = cluster ?? forecaster ?? Object.keys(where).at(0);
  if (labelColumn !== undefined)
    throw createInvalidOptionError(
      cluster ? 'cluster' : forecaster ? 'forecaster' : 'where',
      `The data are in wide format (one row for each date), so the column "${labelColumn}" cannot label units or forecasts.`,
      `List any clusters in the option "clusters"; or ${keepRows}.`,
    );
  const measures = [lossDifference ?? actual ?? [], forecasts.filter((name) => name !== randomWalk)].flat();
  const names = listNumericNames(data);
  const suffix = `_${measures.at(0) ?? ''}`;
  const suffixed = names.filter((name) => name.endsWith(suffix)).map((name) => name.slice(0, -suffix.length));
  // A table with a single measure is pivoted into series named by unit alone.
  const hasUnitNamesOnly = suffixed.length === 0 && lossDifference !== undefined && !names.includes(lossDifference);
  const units = hasUnitNamesOnly ? names : suffixed;
  if (units.length === 0)
    throw createInvalidOptionError(
      'actual',
      `The data are in wide format (one row for each date), and no series name ends in "${suffix}".`,
      `Name the series UNIT${suffix}; or ${keepRows}.`,
    );
  const dates = data.periods.length;
  const periods = new Int32Array(units.length * dates).map((_, row) => row + 1);
  const stackColumn = (name: string): Column => {
    const values = new Float64Array(periods.length);
    units.forEach((unit, i) =>
      values.set(findNumericColumn(data, hasUnitNamesOnly ? unit : `${unit}_${name}`, 'forecasts').values, i * dates),
    );
    return { name, values };
  };
  const columns = [
    { name: options.unit, levels: units, values: Float64Array.from(periods, (_, row) => Math.floor(row / dates)) },
    {
      name: options.date,
      levels: Array.from(data.periods, (period) => formatPeriod(period, data.frequency)),
      values: Float64Array.from(periods, (_, row) => row % dates),
    },
    ...measures.map(stackColumn),
  ];
  return { frequency: 'undated', periods, columns };
}
