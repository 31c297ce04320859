/** The fields of Dynare's `M_`, `oo_` and `options_` that MATLAB code can read. */
import { fromRows, zeros } from '../../../numerics/linear-algebra/matrix.ts';
import type { SymbolKind } from '../language/syntax.ts';
import { fillCovariance, type Disturbances, type Slot } from '../model/calibration.ts';
import type { Symbols } from '../model/symbols.ts';
import { reserveElements } from './budget.ts';
import {
  createColumn,
  createNameList,
  createStruct,
  deferValue,
  fromMatrix,
  hasKind,
  type StoredValue,
  type Struct,
} from './values.ts';
import type { Environment } from './workspace.ts';

export type Fields = readonly (readonly [string, StoredValue])[];

const prefixes: Readonly<Record<SymbolKind, string>> = { variable: 'endo', shock: 'exo', parameter: 'param' };

/** Auxiliary variables are not visible, so `endo_nbr` equals `orig_endo_nbr`. */
export function listDeclarationFields({ declared }: Symbols, modelName: string): Fields {
  const fields: [string, StoredValue][] = Object.entries({
    fname: modelName,
    dname: modelName,
    orig_endo_nbr: declared.variable.length,
    exo_det_nbr: 0,
    aux_vars: createColumn([]),
  });
  for (const kind of ['variable', 'shock', 'parameter'] as const) {
    const [prefix, symbols] = [prefixes[kind], declared[kind]];
    fields.push(
      [`${prefix}_nbr`, symbols.length],
      [`${prefix}_names`, deferValue(() => createNameList(symbols.map(({ name }) => name)))],
      [`${prefix}_names_tex`, deferValue(() => createNameList(symbols.map(({ name, tex }) => tex ?? name)))],
      [`${prefix}_names_long`, deferValue(() => createNameList(symbols.map(({ name, longName }) => longName ?? name)))],
    );
  }
  return fields;
}

/** Auxiliary variables stand for longer leads and lags, and for those of shocks. */
export function listTimingFields(getTiming: () => Record<'lagged' | 'led', Int32Array>): Fields {
  return (['lag', 'lead'] as const).flatMap((direction) => {
    const length = deferValue(() => Math.min(1, getTiming()[direction === 'lag' ? 'lagged' : 'led'].length));
    return [
      [`maximum_${direction}`, length],
      [`maximum_endo_${direction}`, length],
      [`maximum_exo_${direction}`, 0],
    ] as const;
  });
}

/** The counts of `estim_params_`, and the leading columns of its tables, which hold indices. */
export function createEstimationStructure(slots: readonly Slot[]): Struct {
  const count = (kind: string, group: string): number =>
    slots.filter((slot) => slot.kind === kind && 'of' in slot && slot.of === group).length;
  const listIndices = (kind: Slot['kind']): StoredValue =>
    fromMatrix(
      fromRows(
        slots
          .filter((slot) => slot.kind === kind && (slot.kind === 'parameter' || slot.of === 'shocks'))
          .map((slot) => (slot.kind === 'corr' ? [slot.first + 1, slot.second + 1] : [slot.index + 1])),
      ),
    );
  const fields = {
    nvx: count('stderr', 'shocks'),
    nvn: count('stderr', 'errors'),
    ncx: count('corr', 'shocks'),
    ncn: count('corr', 'errors'),
    np: slots.filter(({ kind }) => kind === 'parameter').length,
    var_exo: listIndices('stderr'),
    corrx: listIndices('corr'),
    param_vals: listIndices('parameter'),
  };
  return createStruct(Object.entries(fields), 'estim_params_');
}

export function deferCovariance(shocks: Disturbances, { declared }: Symbols): StoredValue {
  return deferValue(() => {
    const { length } = declared.shock;
    reserveElements(length, length);
    const covariance = zeros(length, length);
    fillCovariance(shocks, [...declared.shock.keys()], covariance);
    return fromMatrix(covariance);
  });
}

/** Dynare's defaults for the options that companion programs commonly read. */
export const defaultOptionFields: Fields = Object.entries({
  TeX: false,
  debug: false,
  noprint: false,
  nograph: false,
  nodisplay: false,
  verbosity: 1,
  solve_algo: 4,
  solve_tolf: Number.EPSILON ** (1 / 3),
  solve_tolx: Number.EPSILON ** (2 / 3),
  jacobian_flag: true,
  steady: createStruct([['maxit', 50]], 'options_.steady'),
});

export function getStructure({ globals }: Environment, name: string): Struct {
  const value = globals.get(name);
  return hasKind(value, 'struct') ? value : createStruct([], name);
}

/** Sets fields of the global structure `name`, and returns it. */
export function updateStructure(environment: Environment, name: string, fields: Fields): Struct {
  const structure = createStruct([...getStructure(environment, name).fields, ...fields], name);
  environment.globals.set(name, structure);
  return structure;
}

export function listChangedFields(before: Struct, after: Struct): string[] {
  if (before === after) return [];
  const names = new Set([...before.fields.keys(), ...after.fields.keys()]);
  return [...names].filter((name) => !Object.is(before.fields.get(name), after.fields.get(name)));
}
