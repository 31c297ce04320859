import type { Frame } from '../../../contract/data.ts';
import { buildDesign, type Design } from '../../../econometrics/quantile/design.ts';
import {
  buildCoxDesign,
  type CoxDesign,
  type Covariates,
} from '../../../econometrics/quantile/structured/cox-design.ts';
import type { Spells } from '../../../econometrics/quantile/structured/cox-likelihood.ts';
import { groupRowsByCell } from '../../../econometrics/quantile/structured/kernel-means.ts';
import { isConstant, median } from '../../../numerics/statistics.ts';
import { extent, pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { findColumn, formatRowPeriod, findSampleRows } from '../../../series/frame.ts';
import { createOptionError } from '../../option-errors.ts';
import type { CoxOptions } from './options.ts';
import { requireBinary, requireOneRole, requirePredictors } from '../column-roles.ts';
import { buildAllRowColumns } from '../sample-rows.ts';

export interface CoxInput {
  readonly options: CoxOptions;
  readonly table: Design;
  readonly design: CoxDesign;
  readonly spells: Spells;
  /** The predictors' names; each dummy is a separate predictor. */
  readonly names: readonly string[];
  readonly covariates: Covariates;
  /** The covariates in every row of the sample. `complete` marks the rows in which none is missing. */
  readonly all: Covariates;
  readonly complete: readonly boolean[];
  readonly forced: readonly number[];
  readonly horizon: number;
}

function readSpells(options: CoxOptions, table: Design, frame: Frame): Spells {
  const { y: stop, also, rows } = table;
  requireBinary(also.event, options.event, 'event');
  const start = options.start === undefined ? undefined : also.start;
  const invalidRow = stop.findIndex((time, i) => (start ? time <= start[i] : time < 0));
  if (invalidRow >= 0) {
    const reason = start ? `not after its start at ${start[invalidRow]}` : 'which is negative';
    const message = `The spell in row ${formatRowPeriod(table.sample, rows[invalidRow])} ends at ${stop[invalidRow]}, ${reason}.`;
    throw createOptionError('duration', 'bad-duration', message, 'Correct the row, or leave it out.');
  }
  if (options.subject === undefined) return { start, stop, event: also.event };
  const { values } = findColumn(frame, options.subject, 'subject');
  const subjects = pickElements(values.subarray(findSampleRows(frame, options).start), rows);
  if (subjects.some(Number.isNaN)) {
    throw createOptionError(
      'subject',
      'missing-values',
      `The subject column "${options.subject}" is missing in ${subjects.filter(Number.isNaN).length} of ${subjects.length} rows.`,
      'Give every row its subject.',
    );
  }
  const histories = groupRowsByCell(subjects).map((subjectRows) => subjectRows.sort((a, b) => stop[a] - stop[b]));
  const overlap = histories
    .flatMap((subjectRows) => subjectRows.filter((i, k) => k > 0 && (!start || start[i] < stop[subjectRows[k - 1]])))
    .at(0);
  if (overlap !== undefined) {
    const message = `Row ${formatRowPeriod(table.sample, rows[overlap])} overlaps an earlier row of its subject, who would be at risk twice.`;
    throw createOptionError(
      'start',
      'overlapping-spells',
      message,
      'Name a start column, with each row starting where the last ended.',
    );
  }
  return { start, stop, event: also.event, subjects: histories.length };
}

function requireVarying(values: Float64Array, name: string, option: string): void {
  if (!isConstant(values)) return;
  throw createOptionError(
    option,
    'constant-series',
    `"${name}" is constant in the rows used (always ${values[0]}), so its effect is not identified.`,
    'Leave it out.',
  );
}

function resolveHorizon({ horizon }: CoxOptions, { stop, event }: Spells): number {
  if (horizon === undefined) return median(stop.filter((_, i) => event[i] === 1));
  const [, longest] = extent(stop);
  if (horizon <= longest) return horizon;
  const message = `horizon=${horizon} exceeds the longest duration, ${longest}, so survival to that time cannot be estimated.`;
  throw createOptionError('horizon', 'horizon-too-long', message, 'Choose a shorter horizon.');
}

export function readCoxInput(options: CoxOptions, frame: Frame): CoxInput {
  const { duration, event, start, index, predictors } = options;
  const model = options.model ?? (index === undefined ? 'time' : 'index');
  if ((model === 'index') !== (index !== undefined)) {
    const message =
      model === 'index'
        ? 'model="index" requires the option "index".'
        : `model="${model}" does not accept index="${index}".`;
    throw createOptionError('index', 'bad-index', message, 'Name an index for the index model, and for no other.');
  }
  const also = { event, ...(start && { start }), ...(index && { index }) };
  requireOneRole({ duration, ...also }, predictors);
  requirePredictors(options.forced, predictors, 'forced');
  const table = buildDesign(frame, { ...options, response: duration }, { also, penalised: true });
  const spells = readSpells(options, table, frame);
  const { columns, complete } = buildAllRowColumns(table);
  const all = { predictors: columns.slice(1), index: index ? findColumn(table.sample, index).values : undefined };
  const covariates = {
    predictors: all.predictors.map((values) => pickElements(values, table.rows)),
    index: table.also.index,
  };
  const names = table.names.slice(1);
  covariates.predictors.forEach((values, j) => requireVarying(values, names[j], 'predictors'));
  if (index) requireVarying(covariates.index, index, 'index');
  const design = buildCoxDesign(spells, covariates, {
    model,
    basisSize: options.basisSize ?? (model === 'additive' ? 5 : 4),
    map: options.map ?? (model === 'index' ? 'normal' : 'range'),
    centre: options.centre,
    wholeVariables: options.penalty === 'whole-variable',
  });
  const predictable = complete.map((isComplete, i) => isComplete && Number.isFinite(all.index?.[i] ?? 0));
  const invalidProfile = options.profiles.find((row) => !predictable[row - 1]);
  if (invalidProfile !== undefined) {
    const message = `profiles lists row ${invalidProfile}, which is outside the sample or has a missing predictor, so it has no survival curve.`;
    throw createOptionError('profiles', 'no-such-row', message, 'Choose a complete row.');
  }
  const forced = table.terms.filter(({ name }) => options.forced.includes(name));
  return {
    options,
    table,
    design,
    spells,
    names,
    covariates,
    all,
    complete: predictable,
    forced: forced.flatMap((term) => term.columns.map((j) => j - 1)),
    horizon: resolveHorizon(options, spells),
  };
}
