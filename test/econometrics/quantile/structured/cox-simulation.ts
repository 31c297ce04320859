/** The designs of Honda and Yabe (2017, section 5.1). */
import { buildCoxDesign } from '../../../../src-main/econometrics/quantile/structured/cox-design.ts';
import {
  selectEffects,
  type SelectionRule,
} from '../../../../src-main/econometrics/quantile/structured/cox-selection.ts';
import { normalCdf } from '../../../../src-main/numerics/distributions/distributions.ts';
import type { Random } from '../../../../src-main/numerics/random/random.ts';
import { range } from '../../../../src-main/numerics/statistics.ts';

export interface CoxCase {
  model: 'index' | 'additive';
  n: number;
  p: number;
}

const logHazards = {
  index: (x: number[], z: number) => x[0] + x[1] + 4 * z * x[2] + 4 * z * z * x[3],
  additive: (x: number[]) =>
    Math.SQRT2 * (x[0] + x[1] - 1) +
    Math.SQRT1_2 * Math.cos(2 * Math.PI * x[2]) +
    (x[2] - 0.5) +
    Math.sin(2 * Math.PI * x[3]),
};
/** The paper's rate of 0.8 for the additive design censors 59%, where it reports 30%. */
const censoringRates = { index: 0.85, additive: 0.2 };

export function simulateCox({ model, n, p }: CoxCase, random: Random) {
  const predictors = range(1, p).map(() => new Float64Array(n));
  const [index, stop, event] = [0, 1, 2].map(() => new Float64Array(n));
  for (let i = 0; i < n; i++) {
    let latent = random.normal();
    const x = predictors.map((values, j) => {
      if (j < 8) latent = 0.3 * latent + Math.sqrt(0.91) * random.normal();
      return (values[i] = j < 8 ? normalCdf(latent) : random.uniform());
    });
    index[i] = random.uniform();
    const failure = -Math.log(random.uniform()) / (0.5 * Math.exp(logHazards[model](x, index[i])));
    const censoring = -Math.log(random.uniform()) / censoringRates[model];
    [stop[i], event[i]] = [Math.min(failure, censoring), Number(failure <= censoring)];
  }
  return { spells: { stop, event }, covariates: { predictors, index } };
}

/** How often a part of the predictors numbered `from` to `to`, counting from 1, is chosen. */
export function measureSelectionRates(design: CoxCase, rule: SelectionRule, draws: number, random: Random) {
  const specification = { ...design, basisSize: design.model === 'index' ? 4 : 5, map: 'none', centre: false } as const;
  const chosen = range(1, draws).flatMap(() => {
    const { spells, covariates } = simulateCox(design, random);
    return selectEffects(buildCoxDesign(spells, covariates, specification), rule).blocks.map(({ variable, part }) => ({
      variable,
      part,
    }));
  });
  return (part: 'simple' | 'flexible', from: number, to: number) =>
    chosen.filter((block) => block.part === part && block.variable >= from - 1 && block.variable < to).length /
    (draws * (to - from + 1));
}
