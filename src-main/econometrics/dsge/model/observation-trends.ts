/** `observation_trends`: an observed variable equals its model counterpart plus a slope times the row number in the data. */
import { AnalysisError } from '../../../contract/errors.ts';
import type { StateSpaceModel } from '../../state-space/model.ts';
import type { Assignment, SourceLocation } from '../language/syntax.ts';
import { Graph } from './graph.ts';
import { lowerExpression, type SymbolUse } from './lower.ts';
import type { Scope } from './scope.ts';
import { Tape } from './tape.ts';

/** The periods after the sample for which a state-space form has the trends. It exceeds every analysis's horizon. */
export const trendHorizon = 400;

export class ObservationTrends {
  readonly location: SourceLocation;
  readonly entries: readonly Assignment[];
  /** For each entry, the index of its variable. */
  readonly variables: readonly number[];
  readonly tape: Tape;

  constructor(entries: readonly Assignment[], scope: Scope, location: SourceLocation) {
    const graph = new Graph();
    const resolveSymbol = (use: SymbolUse): number =>
      scope.symbols.has(use.name)
        ? graph.addInput('parameter', scope.symbols.find(use, 'parameter').index)
        : graph.addConstant(scope.evaluate(use));
    this.location = location;
    this.entries = [...new Map(entries.map((entry) => [entry.name, entry])).values()];
    this.variables = this.entries.map((entry) => scope.symbols.find(entry, 'variable').index);
    this.tape = new Tape(
      graph,
      this.entries.map(({ value }) => lowerExpression(graph, value, { resolveSymbol })),
    );
  }

  /**
   * The slope of each of the `observed` variables; 0 if it has no trend.
   * @param parameters As the steady state leaves them.
   */
  computeSlopes(parameters: Float64Array, observed: readonly number[]): Float64Array {
    const values = new Float64Array(this.entries.length);
    this.tape.evaluate({ parameters, variables: values, shocks: values }, values);
    return Float64Array.from(observed, (variable) => values[this.variables.indexOf(variable)] ?? 0);
  }
}

/** The multiple of the slopes in the sample's first period. As in Dynare, `prefilter` demeans the trends too. */
export function getTrendOrigin(prefilter: boolean, firstObservation: number, periodCount: number): number {
  return prefilter ? (1 - periodCount) / 2 : firstObservation;
}

/**
 * Adds `slopes[k] · (origin + t)` to the intercept of `variables[k]`, in each period t below `periodCount`.
 * @param variables Indices among the variables of `model`.
 */
export function addTrends(
  model: StateSpaceModel,
  variables: readonly number[],
  slopes: Float64Array,
  origin: number,
  periodCount: number,
): StateSpaceModel {
  const overrides = Array.from({ length: Math.max(periodCount, model.overrides?.length ?? 0) }, (_, t) => {
    const intercept = model.intercept.slice();
    variables.forEach((variable, k) => (intercept[model.system.columns + variable] += slopes[k] * (origin + t)));
    return { ...model.overrides?.[t], intercept };
  });
  return { ...model, overrides };
}

export function createTrendError(location: SourceLocation | undefined): AnalysisError {
  const message = 'A slope in observation_trends is not a finite number at these parameter values.';
  return new AnalysisError({
    code: 'bad-model',
    message,
    remedy: 'Give each of its parameters a value.',
    place: location,
  });
}
