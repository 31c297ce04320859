import type { Frame, Transform } from '../../../contract/data.ts';
import { findCollinearSeries } from '../../../econometrics/var/collinearity.ts';
import type { RunResources } from '../../../models/run-resources.ts';
import { listVarColumns } from '../../../models/var/estimation.ts';
import { createVolatilityRule } from '../../../models/volatility.ts';
import { formatList } from '../../../presentation/text.ts';
import {
  findColumn,
  findCommonRows,
  findNumericColumn,
  formatFrameSpan,
  requireVariation,
} from '../../../series/frame.ts';
import { prepareSeries, resolveTransform } from '../../../series/transform.ts';
import { createInvalidOptionError, createOptionError } from '../../option-errors.ts';
import { describeResponseSeries, findNameIndex, type ResponseSeries } from '../series.ts';
import type { ImpulseResponseOptions } from './options.ts';
import { readRestrictions, type Restrictions } from './restrictions.ts';

export interface ImpulseResponseInputs extends ResponseSeries {
  readonly options: ImpulseResponseOptions;
  /** Transformed. */
  readonly frame: Frame;
  readonly names: readonly string[];
  readonly shockNames: readonly string[];
  readonly restrictions?: Restrictions;
  getTransform(name: string): Transform;
}

/** A prior would hide an identity among the series, and one shock would then be made of the prior alone. */
function requireIndependentSeries(frame: Frame, names: readonly string[]): void {
  const collinear = findCollinearSeries(names.map((name) => findColumn(frame, name))).names;
  if (collinear.length === 0) return;
  throw createOptionError(
    'model.series',
    'collinear-regressors',
    `The series ${formatList(collinear, 8)} are collinear from ${formatFrameSpan(frame)}: one is an exact linear combination of the others, and has no shock of its own.`,
    'Leave one of these series out.',
  );
}

function listShockNames({ identification }: ImpulseResponseOptions, names: readonly string[]): readonly string[] {
  if (identification.type === 'sign') return [];
  const isInstrumented = identification.type === 'instrument';
  const listed = isInstrumented ? [identification.series] : identification.shocks;
  for (const name of listed)
    findNameIndex(name, `identification.${isInstrumented ? 'series' : 'shocks'}`, names, 'model.series');
  return listed.length > 0 ? listed : names;
}

export function prepareImpulseResponse(
  options: ImpulseResponseOptions,
  resources: RunResources,
): ImpulseResponseInputs {
  const { model, identification } = options;
  const data = resources.data();
  const names = model.series;
  if (names.length === 0)
    throw createInvalidOptionError('model.series', 'model.series is empty.', 'List every series of the VAR, in order.');
  for (const name of names) findNumericColumn(data, name, 'model.series');
  const instruments = identification.type === 'instrument' ? [identification.instrument] : [];
  for (const name of instruments) findNumericColumn(data, name, 'identification.instrument');
  const frame = prepareSeries(data, [...listVarColumns(model), ...instruments], options);
  for (const name of names) requireVariation(frame, name, 'model.series');
  for (const name of instruments) requireVariation(frame, name, 'identification.instrument');
  findCommonRows(frame, [...names, ...instruments]);
  requireIndependentSeries(frame, names);
  createVolatilityRule(frame, options);
  const restrictions = identification.type === 'sign' ? readRestrictions(identification, names, frame) : undefined;
  return {
    ...describeResponseSeries(data, { names, listOption: 'model.series' }, options),
    options,
    frame,
    names,
    restrictions,
    getTransform: (name: string) => resolveTransform(findColumn(data, name), options),
    shockNames: restrictions?.shockNames ?? listShockNames(options, names),
  };
}
