/** Errors for a steady state that could not be computed, with the residuals of the static equations. */
import { AnalysisError } from '../../../contract/errors.ts';
import { createInvalidModelError, type SourceLocation } from '../language/syntax.ts';
import type { Model } from '../model/model.ts';
import type { Linearisation, LinearisationFailure } from './linearisation.ts';

const maxListed = 8;
const arithmeticHint = 'Look for a division by zero, or a root or logarithm of a negative number';

/** For example `line 12 (Euler equation)`. */
export function formatEquationLabel({ file, equations }: Model, location: SourceLocation): string {
  const name = equations.find((each) => each.location === location)?.tags.find((tag) => tag.name === 'name')?.value;
  return `line ${location.line}${location.file === file ? '' : ` of ${location.file}`}${name ? ` (${name})` : ''}`;
}

function createNotFiniteError({ model, search }: Linearisation): AnalysisError {
  const programError = model.steadyStateBlock?.createError();
  if (programError) return programError;
  for (const system of [search.defining, search.dynamic]) {
    const equation = system.findNonFiniteEquation();
    if (equation === undefined) continue;
    const location = system.equations.locations[equation];
    if (model.compiled.firstNonlinear === undefined) {
      const message = `The equation in ${formatEquationLabel(model, location)} has a coefficient that is not a finite number at these parameter values.`;
      return createInvalidModelError(location, message, `${arithmeticHint}, here and in its # definitions.`);
    }
    const [where, block] = model.steadyStateBlock
      ? ['steady state', model.steadyStateBlock.label]
      : ['initial values', 'initval'];
    return new AnalysisError({
      code: 'no-steady-state',
      message: `No steady state was found: the residual or a derivative of the equation in ${formatEquationLabel(model, location)} is not a finite number at the ${where}.`,
      remedy: `${arithmeticHint}. A variable that ${block} does not set is zero.`,
      place: location,
    });
  }
  const index = Math.max(
    0,
    search.point.variables.findIndex((level) => !(level > 0)),
  );
  const { name, location } = model.variables[index];
  const message = `The option loglinear requires positive steady states, but that of "${name}" is ${search.point.variables[index].toPrecision(3)}.`;
  return createInvalidModelError(
    location,
    message,
    'Remove the option, or write the variable as a gross rate or a level.',
  );
}

function createResidualsError({ model, search: { defining } }: Linearisation): AnalysisError {
  const ranked = defining.equations.locations
    .map((location, i) => ({ place: location, residual: defining.values[i] }))
    .sort((a, b) => Math.abs(b.residual) - Math.abs(a.residual));
  const failing = ranked.filter(({ residual }) => Math.abs(residual) >= 1e-6 * Math.abs(ranked[0].residual));
  const listed = failing
    .slice(0, maxListed)
    .map(({ place: location, residual }) => `${residual.toPrecision(3)} in ${formatEquationLabel(model, location)}`);
  const overflowText = failing.length > maxListed ? `; and ${failing.length - maxListed} more` : '';
  const [cause, remedy] = model.steadyStateBlock
    ? [
        `The values from ${model.steadyStateBlock.label} do not solve the static model.`,
        'Correct its formulas or these equations. A variable that it does not set is zero.',
      ]
    : model.compiled.firstNonlinear === undefined
      ? [
          'The model has no steady state: its linear static equations are inconsistent.',
          'Look for a unit root with a drift, and write that variable as a growth rate.',
        ]
      : [
          'No steady state was found: the nonlinear solver did not converge from the initval values.',
          'Check these equations, give closer guesses under initval, or give formulas in steady_state_model.',
        ];
  const message = `${cause} The residuals of the static equations (left-hand side minus right-hand side) are ${listed.join('; ')}${overflowText}.`;
  return new AnalysisError({ code: 'no-steady-state', message, remedy, place: ranked[0].place });
}

/** @param linearisation In the state that the failed attempt left it in. */
export function createSteadyStateError(linearisation: Linearisation, failure: LinearisationFailure): AnalysisError {
  return failure === 'not-finite' ? createNotFiniteError(linearisation) : createResidualsError(linearisation);
}
