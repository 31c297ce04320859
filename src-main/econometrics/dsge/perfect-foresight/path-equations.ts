import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { CompiledEquations } from '../model/equations.ts';
import type { Input } from '../model/graph.ts';
import { PathTape, type InputSeries } from '../model/path-tape.ts';
import type { Point } from '../model/tape.ts';

/** A model's equations along a path, at fixed parameters. */
export interface PathEquations {
  /**
   * Writes the residuals, and then the derivatives if they are asked for. Output k of period t is element
   * k · periods + t.
   * @param path The variables in the periods from 0 to the one after the last, by rows.
   * @param exogenous The shocks and then the `varexo_det`, with a row for each period from 1.
   */
  evaluate(path: Float64Array, exogenous: Matrix, withDerivatives: boolean, results: Float64Array): void;
}

const rowOffsets = { lagged: 0, current: 1, led: 2 } as const;

function locateInput({ kind, index }: Input, size: number, path: Float64Array, exogenous: Matrix): InputSeries {
  return kind === 'lagged' || kind === 'current' || kind === 'led'
    ? { data: path, offset: rowOffsets[kind] * size + index, stride: size }
    : { data: exogenous.data, offset: index, stride: exogenous.columns };
}

/**
 * @param steadyState The parameters, and the values of `steady_state(…)`.
 * @param deterministic The parameters that are a `varexo_det`.
 */
export function createPathEquations(
  { tape, size, derivatives }: CompiledEquations,
  steadyState: Point,
  deterministic: readonly number[],
): PathEquations {
  const getConstant = ({ kind, index }: Input): number | undefined => {
    if (kind === 'steady') return steadyState.variables[index];
    return kind === 'parameter' && !deterministic.includes(index) ? steadyState.parameters[index] : undefined;
  };
  const [residuals, all] = [size, size + derivatives.length].map((count) => new PathTape(tape, count, getConstant));
  return {
    evaluate(path, exogenous, withDerivatives, results) {
      const getSeries = (input: Input): InputSeries =>
        input.kind === 'parameter'
          ? locateInput(
              { kind: 'shock', index: steadyState.shocks.length + deterministic.indexOf(input.index) },
              size,
              path,
              exogenous,
            )
          : locateInput(input, size, path, exogenous);
      (withDerivatives ? all : residuals).evaluate(exogenous.rows, getSeries, results);
    },
  };
}

/** The first-order expansion around `steadyState`, for the option `linear_approximation`. */
export function createLinearPathEquations(
  { tape, size, derivatives }: CompiledEquations,
  steadyState: Point,
): PathEquations {
  const values = new Float64Array(size + derivatives.length);
  tape.evaluate(steadyState, values);
  return {
    evaluate(path, exogenous, _withDerivatives, results) {
      const periodCount = exogenous.rows;
      values.forEach((value, k) => results.fill(value, k * periodCount, (k + 1) * periodCount));
      derivatives.forEach(({ equation, input }, k) => {
        if (input.kind === 'steady') return;
        const centre = (input.kind === 'shock' ? steadyState.shocks : steadyState.variables)[input.index];
        const { data, offset, stride } = locateInput(input, size, path, exogenous);
        for (let t = 0; t < periodCount; t++)
          results[equation * periodCount + t] += values[size + k] * (data[offset + t * stride] - centre);
      });
    },
  };
}
