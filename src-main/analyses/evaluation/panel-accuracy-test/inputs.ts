/** A long table as a panel without gaps, with its clusters and distances. */
import type { Frame } from '../../../contract/data.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import { formatPeriod, isRegular, type Frequency } from '../../../contract/periods.ts';
import type { Warning } from '../../../contract/result.ts';
import { suggestName } from '../../../contract/suggestions.ts';
import { requireVaryingDifference } from '../../../econometrics/evaluation/errors.ts';
import { buildLossPanel, type LossPanel } from '../../../econometrics/evaluation/panel/panel-tests.ts';
import { at, buildMatrix, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import { parsePeriod } from '../../../series/calendar.ts';
import { findColumn, findNumericColumn } from '../../../series/frame.ts';
import { listActiveWarnings } from '../../../contract/conditional-warnings.ts';
import type { RunResources } from '../../../models/run-resources.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import { getRowLabel, readLongTable, type LongTable } from './long-table.ts';
import type { PanelAccuracyOptions } from './options.ts';
import { convertToLongTable, isWidePanel } from './wide-panel.ts';

const maxUnits = 2000;

export interface BalancedPanel extends LossPanel {
  readonly options: PanelAccuracyOptions;
  readonly frequency: Frequency;
  readonly dates: readonly number[];
  readonly units: readonly string[];
  /** None, or at least two. */
  readonly clusters: readonly { readonly name: string; readonly units: readonly number[] }[];
  readonly distances?: Matrix;
  readonly warnings: readonly Warning[];
}

function balancePanel(
  { frequency, differences }: LongTable,
  options: PanelAccuracyOptions,
): Pick<BalancedPanel, 'dates' | 'units' | 'warnings'> {
  const from = options.from === undefined ? -Infinity : parsePeriod(options.from, frequency, 'from');
  const to = options.to === undefined ? Infinity : parsePeriod(options.to, frequency, 'to');
  const dates = [...new Set([...differences.values()].flatMap((differenceByDate) => [...differenceByDate.keys()]))]
    .filter((date) => date >= from && date <= to)
    .sort((a, b) => a - b);
  const units = [...differences.keys()];
  const hasObservation = (unit: string, date: number): boolean => differences.get(unit)?.has(date) ?? false;
  const completeUnits = units.filter((unit) => dates.every((date) => hasObservation(unit, date)));
  if (completeUnits.length === units.length) return { dates, units, warnings: [] };
  const completeDates = dates.filter((date) => units.every((unit) => hasObservation(unit, date)));
  const incompleteUnits = units.filter((unit) => !completeUnits.includes(unit));
  const buildTrimmedWarnings = (names: readonly string[], noun: string): Warning[] => [
    {
      code: 'panel-trimmed',
      message: `Left out for their gaps: ${formatCount(names.length, noun)} (${formatList(names, 8)}).`,
    },
  ];
  if (options.balance === 'drop-units')
    return { dates, units: completeUnits, warnings: buildTrimmedWarnings(incompleteUnits, 'unit') };
  const droppedDates = dates
    .filter((date) => !completeDates.includes(date))
    .map((date) => formatPeriod(date, frequency));
  if (options.balance === 'drop-dates')
    return { dates: completeDates, units, warnings: buildTrimmedWarnings(droppedDates, 'date') };
  throw new AnalysisError({
    code: 'unbalanced-panel',
    message: `The panel is unbalanced: dates are missing for ${formatList(incompleteUnits, 5)}, and the tests require every unit at every date.`,
    remedy: `Set balance to "drop-units" to keep ${completeUnits.length} of ${units.length} units, or to "drop-dates" to keep ${completeDates.length} of ${dates.length} dates; or shorten the sample.`,
    place: { option: 'balance' },
  });
}

function readClusters(
  data: Frame,
  table: LongTable,
  units: readonly string[],
  options: PanelAccuracyOptions,
): BalancedPanel['clusters'] {
  if (options.cluster === undefined && options.clusters.length === 0) return [];
  const option = options.cluster === undefined ? 'clusters' : 'cluster';
  const unknownUnit = options.clusters
    .flatMap((each) => each.units)
    .find((unit) => !table.rows.has(unit) && !options.exclude.includes(unit));
  if (unknownUnit)
    throw createInvalidOptionError(
      option,
      `Option "clusters" names the unit "${unknownUnit}", which is not in the data.`,
      suggestName(unknownUnit, [...table.rows.keys()]),
    );
  const column = options.cluster === undefined ? undefined : findColumn(data, options.cluster, option);
  const names = units.map((unit) => {
    const inColumn = column ? (table.rows.get(unit) ?? []).flatMap((row) => getRowLabel(column, row) ?? []) : [];
    const found = [
      ...new Set([
        ...inColumn,
        ...options.clusters.filter((each) => each.units.includes(unit)).map(({ name }) => name),
      ]),
    ];
    if (found.length > 1)
      throw createInvalidOptionError(
        option,
        `The unit "${unit}" is in more than one cluster: ${formatList(found, 3)}.`,
        'Put each unit in one cluster.',
      );
    return found[0] ?? 'Others';
  });
  const clusters = [...Map.groupBy(units.keys(), (i) => names[i])].map(([name, members]) => ({ name, units: members }));
  if (clusters.length > 1) return clusters;
  throw createInvalidOptionError(
    option,
    `Every unit is in the cluster "${names[0]}".`,
    'Give two clusters or more, or none.',
  );
}

function readDistances(
  inputs: RunResources,
  units: readonly string[],
  options: PanelAccuracyOptions,
): Matrix | undefined {
  if ((options.distances === undefined) !== (options.distanceBandwidth === undefined))
    throw createInvalidOptionError(
      'distances',
      'Only one of the options "distances" and "distanceBandwidth" is set.',
      'Give both, or neither.',
    );
  if (options.distances === undefined) return undefined;
  const frame = inputs.data(options.distances);
  const names = frame.columns.find(({ levels }) => levels) ?? frame.columns[0];
  const rows = units.map((unit) => frame.periods.findIndex((_, row) => getRowLabel(names, row) === unit));
  const columns = units.map((unit) => findNumericColumn(frame, unit, 'distances').values);
  const distances = buildMatrix(units.length, units.length, (i, j) => (i === j ? 0 : columns[j][rows[i]]));
  const invalidIndex = distances.data.findIndex(
    (value, k) => !(Math.abs(value - at(distances, k % units.length, Math.floor(k / units.length))) <= 1e-6 * value),
  );
  if (invalidIndex < 0) return distances;
  throw createInvalidOptionError(
    'distances',
    `The distance between ${units[Math.floor(invalidIndex / units.length)]} and ${units[invalidIndex % units.length]} is missing, negative or asymmetric.`,
    'Give a symmetric table with a row and a column for each unit.',
  );
}

/** @throws {AnalysisError} If the panel has gaps, is too small, or its loss differences never vary. */
export function readBalancedPanel(inputs: RunResources, options: PanelAccuracyOptions): BalancedPanel {
  const data = convertToLongTable(inputs.data(), options);
  const table = readLongTable(data, options);
  const { dates, units, warnings } = balancePanel(table, options);
  if (units.length < 2 || units.length > maxUnits || dates.length === 0)
    throw new AnalysisError({
      code: units.length > maxUnits ? 'too-many-units' : 'too-few-forecasts',
      message: `The panel has ${formatCount(units.length, 'unit')} and ${formatCount(dates.length, 'date')}; it needs 2 to ${maxUnits} units, and a date.`,
      remedy: 'Check the unit column, the first and last dates, and the rows that are kept.',
    });
  const differences = buildMatrix(
    dates.length,
    units.length,
    (t, i) => table.differences.get(units[i])?.get(dates[t]) ?? NaN,
  );
  requireVaryingDifference(differences.data);
  if (options.bandwidth !== undefined && options.bandwidth > dates.length)
    throw createInvalidOptionError(
      'bandwidth',
      `Option "bandwidth" is ${options.bandwidth}, but the panel has only ${formatCount(dates.length, 'date')}.`,
      `Set "bandwidth" to at most ${dates.length}.`,
    );
  const maxFactors = Math.max(0, Math.min(units.length - 1, dates.length - 2));
  if ((options.factors ?? 0) > maxFactors)
    throw createInvalidOptionError(
      'factors',
      `Option "factors" is ${options.factors}, but a panel of ${units.length} units and ${formatCount(dates.length, 'date')} allows at most ${maxFactors}.`,
      `Set "factors" to at most ${maxFactors}.`,
    );
  const hasGaps = isRegular(table.frequency) && dates[dates.length - 1] - dates[0] >= dates.length;
  return {
    ...buildLossPanel(differences),
    options,
    frequency: table.frequency,
    dates,
    units,
    clusters: readClusters(data, table, units, options),
    distances: readDistances(inputs, units, options),
    warnings: [
      ...warnings,
      ...listActiveWarnings(
        [hasGaps, 'gaps-closed', 'Some dates inside the sample are absent. The rest are treated as consecutive.'],
        [
          isWidePanel(inputs.data()) && units.some((unit) => unit.includes('_')),
          'units-from-names',
          `The units were read from the names of the series: ${formatList(units, 4)}. Check that they do not mix variables or horizons.`,
        ],
      ),
    ],
  };
}
