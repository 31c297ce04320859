/** The indicators' equations as part of one vector of parameters, which follows the model's own. */
import type { IndicatorEquations, IndicatorPriors } from '../../../numerics/state-space/indicator-panel.ts';
import type { DataRichSpecification } from './specification.ts';

/** A parameter of an indicator's equation that is reported and checked for convergence. */
export interface TrackedParameter {
  readonly indicator: number;
  readonly kind: 'loading' | 'persistence' | 'error s.d.';
}

/** A non-core indicator's loadings are left out: the states are so collinear that only their combined effect is identified. */
export function listTrackedParameters({ indicators, concepts }: DataRichSpecification): TrackedParameter[] {
  return indicators.flatMap(({ concept }, indicator): TrackedParameter[] => [
    ...(concept !== undefined && indicator >= concepts.length ? [{ indicator, kind: 'loading' } as const] : []),
    { indicator, kind: 'persistence' },
    { indicator, kind: 'error s.d.' },
  ]);
}

/** The numbers that `listTrackedParameters` lists come first, and then the other free coefficients. */
export class EquationLayout {
  readonly #priors: IndicatorPriors;
  /** `index` is into the coefficients' data for a loading or an intercept, and is otherwise the indicator's. */
  readonly #elements: readonly { readonly kind: TrackedParameter['kind']; readonly index: number }[];

  constructor(design: DataRichSpecification, priors: IndicatorPriors) {
    const { columns, data: sds } = priors.sds;
    const tracked = listTrackedParameters(design).map(({ indicator, kind }) => {
      const state = design.states.indexOf(design.indicators[indicator].concept ?? -1);
      return { kind, index: kind === 'loading' ? indicator * columns + state : indicator };
    });
    const trackedCells = new Set(tracked.flatMap(({ kind, index }) => (kind === 'loading' ? [index] : [])));
    const otherCells = [...sds.keys()].filter((index) => sds[index] > 0 && !trackedCells.has(index));
    this.#priors = priors;
    this.#elements = [...tracked, ...otherCells.map((index) => ({ kind: 'loading', index }) as const)];
  }

  encode({ coefficients, persistence, variance }: IndicatorEquations): Float64Array {
    return Float64Array.from(this.#elements, ({ kind, index }) => {
      if (kind === 'loading') return coefficients.data[index];
      return kind === 'persistence' ? persistence[index] : Math.sqrt(variance[index]);
    });
  }

  decode(values: Float64Array): IndicatorEquations {
    const { means } = this.#priors;
    const coefficients = { ...means, data: means.data.slice() };
    const [persistence, variance] = [new Float64Array(means.rows), new Float64Array(means.rows)];
    this.#elements.forEach(({ kind, index }, i) => {
      if (kind === 'loading') coefficients.data[index] = values[i];
      else if (kind === 'persistence') persistence[index] = values[i];
      else variance[index] = values[i] ** 2;
    });
    return { coefficients, persistence, variance };
  }
}
