import { AnalysisError } from '../../../contract/errors.ts';
import type { RegimeFailure, Regimes, RegimeSolver } from './regime-solver.ts';

/** Ascending periods, with consecutive ones joined: `1 to 4, 8`. */
function formatSpells(periods: readonly number[]): string {
  const starts = periods.filter((period, i) => periods[i - 1] !== period - 1);
  const ends = periods.filter((period, i) => periods[i + 1] !== period + 1);
  return starts.map((start, i) => (start === ends[i] ? `${start}` : `${start} to ${ends[i]}`)).join(', ');
}

/** @param period The number of the period in which the search failed. */
function describeRegimes({ constraints }: RegimeSolver, regimes: Regimes, period: number): string {
  const spells = constraints.flatMap(({ name }, c) => {
    const periods = [...regimes.keys()]
      .filter((i) => regimes[i] === 1 && i % constraints.length === c)
      .map((i) => period + (i - c) / constraints.length);
    return periods.length > 0 ? [`"${name}" binding in ${formatSpells(periods)}`] : [];
  });
  return spells.join(' with ') || 'no constraint binding';
}

/** Names the cause for which no sequence of regimes was found in `period`, which counts from 1. */
export function createRegimeError(
  solver: RegimeSolver,
  { cause, guesses }: RegimeFailure,
  period: number,
): AnalysisError {
  const { constraints, horizon } = solver;
  const described = guesses.slice(0, 4).map((regimes) => describeRegimes(solver, regimes, period));
  const lastBinding = Math.max(0, ...guesses.map((regimes) => regimes.lastIndexOf(1)));
  const place = constraints.at(lastBinding % constraints.length)?.location;
  const opening = `No piecewise-linear equilibrium was found in period ${period}:`;
  if (cause === 'horizon')
    return new AnalysisError({
      code: 'constraint-binds-at-horizon',
      message: `${opening} a constraint still binds at the end of the ${horizon} periods that are checked ahead (${described[0]}), so the model does not return to its reference regime.`,
      remedy: 'Reduce the shocks or their persistence, and look for a unit root in the constrained variable.',
      place,
    });
  if (cause === 'cycle')
    return new AnalysisError({
      code: 'regime-cycle',
      message: `${opening} the guesses of the regimes cycle between ${described.join(' and ')}${guesses.length > described.length ? ', among others' : ''}.`,
      remedy:
        'The model may have no equilibrium for shocks this large: reduce them. Check too that the relax condition can fail while the constraint binds.',
      place,
    });
  return new AnalysisError({
    code: 'no-convergence',
    message:
      cause === 'singular'
        ? `${opening} the linear system is numerically singular with ${described[0]}.`
        : `${opening} the guesses of the regimes did not converge. The last had ${described[0]}.`,
    remedy: 'Check the equations of the binding regime. A long spell at a bound can be explosive: reduce the shocks.',
    place,
  });
}
