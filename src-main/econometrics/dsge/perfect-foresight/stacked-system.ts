import { BandedLu, type SparseMatrix } from '../../../numerics/linear-algebra/banded-lu.ts';
import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import type { CompiledEquations } from '../model/equations.ts';
import type { Complementarity } from './complementarity.ts';
import type { PathEquations } from './path-equations.ts';

/** A nonzero of one period's equations: output `source` of the tape, or the derivative of a bound. */
interface Entry {
  readonly equation: number;
  readonly variable: number;
  /** The variable's period minus the equation's. */
  readonly shift: number;
  readonly source: number;
}

const shifts: Readonly<Record<string, number | undefined>> = { lagged: -1, current: 0, led: 1 };

function listEntries({ size, derivatives }: CompiledEquations, bounds: readonly Complementarity[]): Entry[] {
  return [
    ...derivatives.flatMap(({ equation, input }, k) => {
      const shift = shifts[input.kind];
      return shift === undefined ? [] : [{ equation, variable: input.index, shift, source: size + k }];
    }),
    ...bounds.map(({ equation, variable }, k) => ({
      equation,
      variable,
      shift: 0,
      source: size + derivatives.length + k,
    })),
  ];
}

/** Static variables come first and forward-looking ones last, since those fill in across periods; then sparsest first. */
function orderVariables({ size, lagged, led }: CompiledEquations, entriesByVariable: Map<number, Entry[]>): number[] {
  const costs = range(0, size - 1).map((variable) => entriesByVariable.get(variable)?.length ?? 0);
  const classWidth = 4 * size;
  for (const variable of lagged) costs[variable] += classWidth;
  for (const variable of led) costs[variable] += 2 * classWidth;
  return range(0, size - 1).sort((a, b) => costs[a] - costs[b]);
}

/**
 * The equations of all periods as one system, whose Jacobian is block tridiagonal with sparse blocks. A complementarity
 * condition x ≥ b ⟂ F ≥ 0 enters as min(x − b, F) = 0. Equation i of period t, from 0, is row t · size + i.
 */
export class StackedSystem {
  readonly size: number;
  readonly periodCount: number;
  /** At the path that was last evaluated. */
  readonly residuals: Float64Array;
  /** The reciprocal of the size of each row's terms, at the path that was last linearised. */
  readonly scales: Float64Array;
  readonly #equations: PathEquations;
  readonly #bounds: readonly Complementarity[];
  /** The tape's outputs, and then one for each bound, which is 1 where it is active. */
  readonly #values: Float64Array;
  readonly #entries: readonly Entry[];
  /** The variables in the order in which they are eliminated. */
  readonly #order: readonly number[];
  readonly #jacobian: SparseMatrix;
  /** For each element of the Jacobian, its index in `#values`. */
  readonly #sources: Int32Array;
  readonly #factors: BandedLu;

  constructor(
    compiled: CompiledEquations,
    equations: PathEquations,
    bounds: readonly Complementarity[],
    periodCount: number,
  ) {
    const { size } = compiled;
    this.size = size;
    this.periodCount = periodCount;
    this.residuals = new Float64Array(size * periodCount);
    this.scales = new Float64Array(size * periodCount);
    this.#equations = equations;
    this.#bounds = bounds;
    this.#values = new Float64Array((size + compiled.derivatives.length + bounds.length) * periodCount);
    this.#entries = listEntries(compiled, bounds);
    const entriesByVariable = Map.groupBy(this.#entries, ({ variable }) => variable);
    this.#order = orderVariables(compiled, entriesByVariable);
    const capacity = this.#entries.length * periodCount;
    this.#jacobian = {
      starts: new Int32Array(size * periodCount + 1),
      rows: new Int32Array(capacity),
      values: new Float64Array(capacity),
    };
    this.#sources = new Int32Array(capacity);
    this.#writeStructure(this.#order.map((variable) => entriesByVariable.get(variable) ?? []));
    // A pivot from the earliest period keeps the band narrow, and one from a short equation keeps it sparse.
    const lengths = new Int32Array(size);
    for (const { equation } of this.#entries) lengths[equation]++;
    const rowCosts = new Int32Array(size * periodCount);
    for (let t = 0; t < periodCount; t++)
      for (let i = 0; i < size; i++) rowCosts[t * size + i] = t * 4 * size + lengths[i];
    this.#factors = new BandedLu(rowCosts);
  }

  /**
   * Computes `residuals`. False if one is not finite.
   * @param offsets Subtracted from each equation's residual in every period.
   */
  evaluate(path: Float64Array, exogenous: Matrix, offsets?: Float64Array, withDerivatives = false): boolean {
    const { size, periodCount, residuals } = this;
    const values = this.#values;
    this.#equations.evaluate(path, exogenous, withDerivatives, values);
    let total = 0;
    for (let i = 0; i < size; i++) {
      const offset = offsets ? offsets[i] : 0;
      for (let t = 0; t < periodCount; t++) total += residuals[t * size + i] = values[i * periodCount + t] - offset;
    }
    const firstFlag = values.length - this.#bounds.length * periodCount;
    values.fill(0, firstFlag);
    this.#bounds.forEach(({ equation, variable, bound, sign }, k) => {
      const ownEntries = withDerivatives ? this.#entries.filter((entry) => entry.equation === equation) : [];
      for (let t = 0; t < periodCount; t++) {
        const distance = path[(t + 1) * size + variable] - bound;
        if (sign * distance >= sign * residuals[t * size + equation]) continue;
        residuals[t * size + equation] = distance;
        for (const { source } of ownEntries) values[source * periodCount + t] = 0;
        values[firstFlag + k * periodCount + t] = 1;
      }
    });
    return Number.isFinite(total);
  }

  /** Computes `residuals` and `scales`, and factorises the Jacobian. False if a residual or derivative is not finite. */
  linearise(path: Float64Array, exogenous: Matrix, offsets?: Float64Array): boolean {
    if (!this.evaluate(path, exogenous, offsets, true)) return false;
    const { size, periodCount, scales } = this;
    const values = this.#values;
    scales.fill(0);
    for (const { equation, variable, shift, source } of this.#entries) {
      for (let t = Math.max(0, -shift); t < periodCount - Math.max(0, shift); t++) {
        const magnitude = Math.max(1, Math.abs(path[(t + 1 + shift) * size + variable]));
        scales[t * size + equation] += Math.abs(values[source * periodCount + t]) * magnitude;
      }
    }
    for (let i = 0; i < scales.length; i++) {
      if (!Number.isFinite(scales[i])) return false;
      scales[i] = 1 / (scales[i] || 1);
    }
    const { starts, rows, values: elements } = this.#jacobian;
    const sources = this.#sources;
    for (let p = 0, count = starts[scales.length]; p < count; p++) elements[p] = values[sources[p]] * scales[rows[p]];
    this.#factors.factorise(this.#jacobian);
    return true;
  }

  /** The Newton step for the current residuals and the last factorisation, in the layout of a path. */
  computeStep(): Float64Array {
    const { size, periodCount, residuals, scales } = this;
    const order = this.#order;
    const solution = new Float64Array(residuals.length);
    for (let i = 0; i < solution.length; i++) solution[i] = -residuals[i] * scales[i];
    this.#factors.solve(solution, solution);
    const step = new Float64Array((periodCount + 2) * size);
    for (let t = 0; t < periodCount; t++)
      for (let j = 0; j < size; j++) step[(t + 1) * size + order[j]] = solution[t * size + j];
    return step;
  }

  /** The unknowns that the last Jacobian left undetermined. Periods count from 1. */
  listUndetermined(): { variable: number; period: number }[] {
    return this.#factors.dependentColumns.map((column) => ({
      variable: this.#order[column % this.size],
      period: Math.floor(column / this.size) + 1,
    }));
  }

  #writeStructure(columns: readonly (readonly Entry[])[]): void {
    const { size, periodCount } = this;
    const { starts, rows } = this.#jacobian;
    let count = 0;
    for (let t = 0; t < periodCount; t++) {
      for (let j = 0; j < size; j++) {
        for (const { equation, shift, source } of columns[j]) {
          const period = t - shift;
          if (period < 0 || period >= periodCount) continue;
          rows[count] = period * size + equation;
          this.#sources[count++] = source * periodCount + period;
        }
        starts[t * size + j + 1] = count;
      }
    }
  }
}
