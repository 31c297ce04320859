/** Converts a failure of the first-order solution into an error for the user. */
import { AnalysisError } from '../../../contract/errors.ts';
import type { SolutionStatus } from '../../../numerics/state-space/rational-expectations.ts';
import { pluralize } from '../language/pluralize.ts';
import { createInvalidModelError } from '../language/syntax.ts';
import type { Calibration } from '../model/calibration.ts';
import type { Model } from '../model/model.ts';
import { createDiscretionError } from '../optimal-policy/discretion.ts';
import type { Linearisation, LinearisationFailure } from './linearisation.ts';
import { createRankConditionError, createRootCountError } from './blanchard-kahn.ts';
import { createSteadyStateError } from './steady-state-errors.ts';

export type SolutionFailure = LinearisationFailure | Exclude<SolutionStatus, 'unique'>;

/** @throws {AnalysisError} If the equations use a parameter that has no value. */
export function requireValues(model: Model, { parameters }: Calibration): void {
  const { compiled, steadyStateBlock: block } = model;
  const inEquations = [...compiled.tape.inputs, ...(compiled.statics?.tape.inputs ?? [])];
  const needed = [
    ...(block?.inputs ?? []),
    ...inEquations.filter(
      ({ kind, index }) => kind === 'parameter' && !Number.isFinite(parameters[index]) && !block?.parameters.has(index),
    ),
  ];
  const missing = needed.find(({ kind, index }) => kind === 'parameter' && !Number.isFinite(parameters[index]));
  if (!missing) return;
  const cause = model.unassigned.get(missing.index);
  if (cause) throw cause;
  const { name, location } = model.parameters[missing.index];
  throw createInvalidModelError(
    location,
    `The parameter "${name}" has no value, but the model uses it.`,
    'Assign it a value before stoch_simul or estimation.',
  );
}

/** @param linearisation In the state that the failed attempt left it in. */
export function createSolutionError(
  linearisation: Linearisation,
  failure: SolutionFailure,
  dividingModulus: number,
): AnalysisError {
  if (failure === 'indeterminate' || failure === 'no-stable-solution')
    return createRootCountError(linearisation, failure, dividingModulus);
  if (failure === 'not-finite' || failure === 'no-steady-state') return createSteadyStateError(linearisation, failure);
  const { model } = linearisation;
  if (failure === 'discretion-not-quadratic' || failure === 'discretion-no-convergence')
    return createDiscretionError(model, failure);
  if (failure === 'rank-failure') return createRankConditionError(linearisation, dividingModulus);
  const variableCountText = pluralize(model.variables.length, 'endogenous variable');
  if (failure === 'singular') {
    return new AnalysisError({
      code: 'singular-model',
      message: `The linearised model is singular: its equations do not determine its ${variableCountText}.`,
      remedy: 'Look for collinear equations, or a variable whose coefficients are all zero.',
      place: { file: model.file },
    });
  }
  return new AnalysisError({
    code: 'no-convergence',
    message: `The computation of the eigenvalues did not converge for the model's ${variableCountText}, so the Blanchard–Kahn conditions cannot be checked.`,
    remedy: 'Rescale the variables whose coefficients are extremely large or small.',
    place: { file: model.file },
  });
}
