import { readFileSync } from 'node:fs';
import type { Panel } from '../../src-main/econometrics/nowcasting/panel.ts';
import { zeros } from '../../src-main/numerics/linear-algebra/matrix.ts';
import type { Random } from '../../src-main/numerics/random/random.ts';
import { range } from '../../src-main/numerics/statistics.ts';
import { getSharedPath } from './shared.ts';

export const readNowcastReference = (name: string) =>
  JSON.parse(readFileSync(getSharedPath(`reference/nowcast/${name}`), 'utf8'));

/** Calls of `nowcast` on data outside the repository, with other software's results. */
export function readNowcastCases(name: string): any[] {
  return readNowcastReference(name).map((each: any) => {
    const { model } = each.options;
    if (model.parameters) model.parameters = readNowcastReference(model.parameters);
    return { ...each, data: each.data.map((path: string) => getSharedPath(`data/${path}`)) };
  });
}

/** A quarterly series `y` and monthly ones from January 2000, with loadings 1, ρ = 0.4 and AR(1) factors at 0.7. */
export function simulateFactorPanel(size: { months: number; series: number; factors: number }, random: Random): Panel {
  const { months, series, factors } = size;
  const simulateAr = (ar: number) => {
    let value = random.normal() / Math.sqrt(1 - ar * ar);
    return Float64Array.from({ length: months + 4 }, () => (value = ar * value + random.normal()));
  };
  const common = range(1, factors).map(() => simulateAr(0.7));
  const values = zeros(months, series);
  for (let j = 0; j < series; j++) {
    const latent = simulateAr(0.4).map((value, t) => value + common[j % factors][t]);
    const aggregate = (t: number) =>
      [1, 2, 3, 2, 1].reduce((total, weight, lag) => total + weight * latent[t + lag], 0);
    for (let t = 0; t < months; t++)
      values.data[t * series + j] = j > 0 ? latent[t + 4] : t % 3 === 2 ? aggregate(t) : NaN;
  }
  const names = range(0, series - 1).map((j) => ({
    name: j === 0 ? 'y' : `x${j}`,
    isQuarterly: j === 0,
    isLevel: false,
  }));
  return { firstMonth: 12 * 2000, series: names, values };
}
