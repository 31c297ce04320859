/** The variables and shocks that options name. */
import { z } from 'zod';
import { AnalysisError } from '../../contract/errors.ts';
import type { Model } from '../../econometrics/dsge/model/model.ts';
import type { ShockSmoother } from '../../econometrics/dynamics/shock-smoother.ts';
import type { Quantity } from '../../econometrics/state-space/model.ts';
import { at, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { range } from '../../numerics/statistics.ts';
import { formatList } from '../../presentation/text.ts';
import type { NamedItem } from '../dynamics/context.ts';
import { distinct, modelVariableName, option } from '../../contract/options.ts';
import { requireSymbolIndex, getDeclarationLabel } from '../../models/dsge/symbols.ts';

/** A quantity with its key in `values` and its label. */
export interface ReportedQuantity extends Quantity, NamedItem {}

export interface ShockGroup extends NamedItem {
  readonly shocks: readonly number[];
}

export const defaultVariableCount = 9;

export const shockName = z.string().min(1).meta({ picker: 'model-shock' });

export const variablesOption = option(
  distinct(modelVariableName).min(1).max(100).optional(),
  'Variables',
  `Default: the first ${defaultVariableCount} of those listed after stoch_simul, or else of the observed ones, or else of all.`,
);

export const groupsOption = option(
  z.record(z.string().min(1), distinct(shockName).min(1)).default({}),
  'Groups of shocks',
  'For each group, its name and its shocks. A shock that is in no group is shown separately.',
);

export function describeReportedVariable(model: Model, variable: number): ReportedQuantity {
  return { variable, name: model.variables[variable].name, label: getDeclarationLabel(model.variables[variable]) };
}

export function selectReportedVariables(model: Model, names: readonly string[] | undefined): ReportedQuantity[] {
  const listed = [model.simulation.reported, model.observed].find(({ length }) => length > 0);
  const fallback = [...new Set(listed ?? range(0, model.variables.length - 1))].slice(0, defaultVariableCount);
  const chosen = names?.map((name) => requireSymbolIndex(model, 'variable', name, 'variables')) ?? fallback;
  return chosen.map((variable) => describeReportedVariable(model, variable));
}

/**
 * The named groups, and then each of the `active` shocks that is in none.
 * @param reserved Names that the result has another use for.
 */
export function buildShockGroups(
  model: Model,
  namedGroups: Readonly<Record<string, readonly string[]>>,
  active: readonly number[],
  reserved: readonly string[] = [],
): ShockGroup[] {
  const groups = Object.entries(namedGroups).map(([name, members]) => ({
    name,
    label: name,
    shocks: members.map((member) => requireSymbolIndex(model, 'shock', member, 'groups')),
  }));
  const grouped = groups.flatMap(({ shocks }) => shocks);
  const ungrouped = active
    .filter((shock) => !grouped.includes(shock))
    .map((shock) => ({
      name: model.shocks[shock].name,
      label: getDeclarationLabel(model.shocks[shock]),
      shocks: [shock],
    }));
  const throwGroupsError = (message: string, remedy: string): never => {
    throw new AnalysisError({ code: 'bad-groups', message, remedy, place: { option: 'groups' } });
  };
  const duplicateShock = grouped.find((shock, i) => grouped.indexOf(shock) < i);
  if (duplicateShock !== undefined)
    throwGroupsError(
      `The shock "${model.shocks[duplicateShock].name}" is in two groups.`,
      'List each shock in one group only.',
    );
  const conflictingName = [...ungrouped.map(({ name }) => name), ...reserved].find((name) =>
    Object.hasOwn(namedGroups, name),
  );
  if (conflictingName !== undefined)
    throwGroupsError(
      `The group name "${conflictingName}" is reserved, or is the name of an ungrouped shock.`,
      'Rename that group.',
    );
  return [...groups, ...ungrouped];
}

/** @throws {AnalysisError} If the data do not identify the level of one of the quantities. */
export function requireDetermined(smoother: ShockSmoother, quantities: readonly ReportedQuantity[]): void {
  const isUndetermined = smoother.findUndetermined(quantities);
  const names = quantities.filter((_, i) => isUndetermined[i]).map(({ name }) => name);
  if (names.length === 0) return;
  throw new AnalysisError({
    code: 'level-not-identified',
    message: `The data do not identify the level of ${formatList(names)}: no observed series loads on its unit root.`,
    remedy: 'Choose its growth rate instead, or observe a series in levels.',
    place: { option: 'variables' },
  });
}

export function listShocks(model: Model): NamedItem[] {
  return model.shocks.map((shock) => ({ name: shock.name, label: getDeclarationLabel(shock) }));
}

/** The shocks that have a variance in any of the `covariances`. @throws {AnalysisError} If there are none. */
export function findActiveShocks({ shocks, file }: Model, covariances: readonly Matrix[]): number[] {
  const active = range(0, shocks.length - 1).filter((shock) =>
    covariances.some((covariance) => at(covariance, shock, shock) > 0),
  );
  if (active.length > 0) return active;
  const remedy = 'Set the standard deviations in a shocks block.';
  throw new AnalysisError({
    code: 'no-shocks',
    message: 'Every shock in the model has zero variance.',
    remedy,
    place: { file },
  });
}
