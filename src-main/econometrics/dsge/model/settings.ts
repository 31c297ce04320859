/** The options of `stoch_simul` and `estimation`, with Dynare's defaults. */
import { extractEstimationFiles } from '../language/companions.ts';
import {
  createInvalidModelError,
  createUnsupportedFeatureError,
  type Command,
  type Option,
  type SourceLocation,
} from '../language/syntax.ts';
import type { HeteroskedasticShock } from './heteroskedastic-shocks.ts';
import type { EstimatedParameter, EstimationSettings, SimulationSettings } from './model.ts';
import type { Scope } from './scope.ts';
import type { SteadyStateProgram } from './steady-state-block.ts';

type LocatedCommand = Command & { readonly location: SourceLocation };

const maxGridSize = 65_536;
const qzAcceptingUnitRoots = 1 + 1e-6;
const qzRejectingUnitRoots = 1 - 1e-6;

function findOption(options: readonly Option[], name: string): Option | undefined {
  return options.findLast((option) => option.name === name);
}

/** Whether a flag is given in a command, or is non-zero in `options_`. */
export function isOptionSet(options: readonly Option[], name: string): boolean {
  const option = findOption(options, name);
  return option !== undefined && option.value !== '0' && option.value !== 'false';
}

export function readNumberOption(
  options: readonly Option[],
  name: string,
  min: number,
  isInteger = true,
): number | undefined {
  const option = findOption(options, name);
  if (!option) return undefined;
  if (option.value?.startsWith('['))
    throw createUnsupportedFeatureError(option.location, `a list of values for ${name}`, 'Give one number.');
  const value = option.value ? Number(option.value) : NaN;
  if (value >= min && (isInteger ? Number.isInteger(value) : Number.isFinite(value))) return value;
  const message = `The option ${name} must be ${isInteger ? 'an integer' : 'a number'} of at least ${min}; it is "${option.value ?? ''}".`;
  throw createInvalidModelError(option.location, message, `Correct the value of ${name}.`);
}

/** The option's value, which must be one of `allowed`; the first is the default. */
function readSupportedOption(options: readonly Option[], name: string, allowed: readonly number[]): number {
  const option = findOption(options, name);
  const value = readNumberOption(options, name, 0) ?? allowed[0];
  if (!option || allowed.includes(value)) return value;
  throw createUnsupportedFeatureError(
    option.location,
    `estimation with ${name}=${value}`,
    `Set ${name} to ${allowed.join(' or ')}.`,
  );
}

function parseMomentFilter(options: readonly Option[]): SimulationSettings['momentFilter'] {
  const [oneSided, bandPass] = ['one_sided_hp_filter', 'bandpass_filter'].map((name) => findOption(options, name));
  if (oneSided && oneSided.value !== '0')
    return {
      kind: 'one-sided',
      lambda: readNumberOption(options, oneSided.name, 0, false) ?? 0,
      location: oneSided.location,
    };
  const lambda = readNumberOption(options, 'hp_filter', 0, false);
  const gridOption = findOption(options, 'hp_ngrid') ?? findOption(options, 'filtered_theoretical_moments_grid');
  const gridSize = (gridOption && readNumberOption(options, gridOption.name, 2)) ?? 512;
  if (gridOption && gridSize > maxGridSize)
    throw createUnsupportedFeatureError(
      gridOption.location,
      `${gridOption.name}=${gridSize}`,
      `Give at most ${maxGridSize}.`,
    );
  if (!bandPass) return lambda ? { kind: 'hodrick-prescott', lambda, gridSize } : undefined;
  const periods = (bandPass.value ?? '6 32').match(/[^[\]\s,]+/g)?.map(Number) ?? [];
  const [minPeriod, maxPeriod] = periods;
  if (periods.length === 2 && minPeriod < maxPeriod && !lambda)
    return { kind: 'band-pass', minPeriod, maxPeriod, gridSize };
  const message = lambda
    ? `The option bandpass_filter cannot be combined with hp_filter=${lambda}.`
    : `The option bandpass_filter must be two periodicities in ascending order; it is "${bandPass.value ?? ''}".`;
  throw createInvalidModelError(
    bandPass.location,
    message,
    'Write bandpass_filter=[shortest longest], without hp_filter.',
  );
}

export function readSimulationSettings(
  scope: Scope,
  command?: LocatedCommand,
  followsEstimation = false,
): SimulationSettings {
  const options = [...scope.options, ...(command?.options ?? [])];
  return {
    calibration: scope.getCalibration(),
    location: command?.location,
    order: readNumberOption(options, 'order', 1) ?? (command ? 2 : 1),
    irfPeriods: readNumberOption(options, 'irf', 0),
    periods: readNumberOption(options, 'periods', 0) ?? 0,
    drop: readNumberOption(options, 'drop', 0) ?? 100,
    momentFilter: parseMomentFilter(options),
    reported: command?.symbols.map((symbol) => scope.symbols.find(symbol, 'variable').index) ?? [],
    dividingModulus: readNumberOption(options, 'qz_criterium', 0, false) ?? qzAcceptingUnitRoots,
    followsEstimation,
  };
}

/** @throws {AnalysisError} If an estimated parameter would not have the effect that the file suggests. */
export function checkEstimable(
  scope: Scope,
  estimated: readonly EstimatedParameter[],
  block?: SteadyStateProgram,
): void {
  for (const { name, slot, location } of estimated) {
    if (slot.kind !== 'parameter') continue;
    if (block?.parameters.has(slot.index)) {
      const message = `The parameter "${name}" is in estimated_params, but ${block.label} overwrites it.`;
      throw createInvalidModelError(location, message, `Remove it from estimated_params or from ${block.label}.`);
    }
    const use = scope.shockBlockParameters.get(slot.index);
    if (!use) continue;
    const message = `The estimated parameter "${name}" is used in a shocks block, which is evaluated only once and not at each draw.`;
    throw createInvalidModelError(
      use.location,
      message,
      "Estimate the shock's stderr instead, or scale the shock in the equations.",
    );
  }
}

export function readEstimationSettings(
  scope: Scope,
  estimated: readonly EstimatedParameter[],
  heteroskedasticShocks: readonly HeteroskedasticShock[],
  command?: LocatedCommand,
): EstimationSettings {
  const options = [...scope.options, ...(command?.options ?? [])];
  readSupportedOption(options, 'order', [1]);
  const isDiffuse =
    readSupportedOption(options, 'kalman_algo', [0, 1, 2, 3, 4]) > 2 || isOptionSet(options, 'diffuse_filter');
  const start = isDiffuse ? 3 : readSupportedOption(options, 'lik_init', [1, 2, 3]);
  const isStationary = start === 1;
  const wideVariance = readNumberOption(options, 'Harvey_scale_factor', Number.EPSILON, false) ?? 10;
  return {
    calibration: scope.getEstimationCalibration(estimated.map(({ slot }) => slot)),
    takesLogs: scope.conventions.loglinear && !findOption(options, 'logdata'),
    files: extractEstimationFiles(options),
    location: command?.location,
    estimated,
    heteroskedasticShocks: !command || isOptionSet(options, 'heteroskedastic_filter') ? heteroskedasticShocks : [],
    firstObservation: readNumberOption(options, 'first_obs', 1),
    observationCount: readNumberOption(options, 'nobs', 1),
    presample: readNumberOption(options, 'presample', 0) ?? 0,
    prefilter: readSupportedOption(options, 'prefilter', [0, 1]) === 1,
    filterStart: isStationary ? 'stationary' : start === 2 ? 'wide' : 'diffuse',
    wideVariance,
    dividingModulus:
      readNumberOption(options, 'qz_criterium', 0, false) ??
      (isStationary ? qzRejectingUnitRoots : qzAcceptingUnitRoots),
    priorTruncation: readNumberOption(options, 'prior_trunc', 0, false) ?? 1e-10,
  };
}
