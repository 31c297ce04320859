/** A model small enough to simulate by hand, so that no test's data come from the code under test. */
import { ParameterSpace } from '../../../../src-main/econometrics/dsge/estimation/parameter-space.ts';
import { readModel } from '../../../../src-main/econometrics/dsge/model/read-model.ts';
import {
  ReleasePosterior,
  countUnscoredPeriods,
} from '../../../../src-main/econometrics/revisions/release/posterior.ts';
import type { RevisionSpecification } from '../../../../src-main/econometrics/revisions/release/processes.ts';
import { arrangeReleases } from '../../../../src-main/econometrics/revisions/release/releases.ts';
import { fromColumns } from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../../src-main/numerics/random/random.ts';
import { range } from '../../../../src-main/numerics/statistics.ts';

/** Three shocks and two observed series, so the truths do not reveal the shocks. */
export const smallText = `
var gap growth prices; varexo demand supply cost; parameters rho trend;
rho = 0.6; trend = 0.5;
model(linear);
  gap = rho*gap(-1) + demand;
  growth = trend + gap - gap(-1) + supply;
  prices = 0.5*gap + cost;
end;
shocks; var demand; stderr 0.8; var supply; stderr 0.5; var cost; stderr 0.3; end;
varobs growth prices;
estimated_params;
  stderr demand, gamma_pdf, 0.8, 0.2;
  rho, beta_pdf, 0.6, 0.15;
  trend, normal_pdf, 0.5, 0.3;
end;`;

const smallModel = readModel({ name: 'small.mod', text: smallText });
export const smallSpace = new ParameterSpace(smallModel);

export interface Theta {
  demand: number;
  rho: number;
  trend: number;
}

/** Of one early release of growth. */
export interface Revision {
  bias?: number;
  persistence?: number;
  news?: readonly number[];
  noise: number;
}

export const trueTheta: Theta = { demand: 0.8, rho: 0.6, trend: 0.5 };

/** The truths, and every release of growth as it eventually comes out. */
export function simulateSmall(
  { demand, rho, trend }: Theta,
  revisions: readonly Revision[],
  periods: number,
  random: Pick<Random, 'normal'>,
  scales?: Float64Array,
) {
  const [gap, growth, prices] = range(1, 3).map(() => new Float64Array(periods));
  const early = revisions.map(() => new Float64Array(periods));
  const errors = revisions.map(() => 0);
  for (let t = 0, last = (demand / Math.sqrt(1 - rho ** 2)) * random.normal(); t < periods; last = gap[t++]) {
    const scale = scales?.[t] ?? 1;
    const shocks = [demand, 0.5, 0.3].map((sd) => scale * sd * random.normal());
    gap[t] = rho * last + shocks[0];
    growth[t] = trend + gap[t] - last + shocks[1];
    prices[t] = 0.5 * gap[t] + shocks[2];
    revisions.forEach(({ bias = 0, persistence = 0, news = [], noise }, v) => {
      const innovation = news.reduce((total, weight, j) => total + weight * shocks[j], scale * noise * random.normal());
      errors[v] = t === 0 ? 0 : persistence * errors[v] + innovation;
      early[v][t] = growth[t] + bias + errors[v];
    });
  }
  return { gap, growth, prices, releases: [...early, growth] };
}

/** Masks the values that are unpublished at the date of the last period's first release. */
export function maskUnpublished(releases: readonly Float64Array[]) {
  return releases.map((values, v) => values.slice().fill(NaN, values.length - v));
}

export const paperSpecification: RevisionSpecification = {
  modelledReleases: 1,
  bias: true,
  persistence: false,
  news: true,
};

export function createSmallPosterior(
  releases: readonly Float64Array[],
  prices: Float64Array,
  specification: Partial<RevisionSpecification> = {},
  model = smallModel,
  scales?: Float64Array,
) {
  const newest = prices.map((_, t) => releases.findLast((values) => !Number.isNaN(values[t]))?.[t] ?? NaN);
  const arrangement = { unscored: countUnscoredPeriods(model), newestOnly: false };
  const data = arrangeReleases(fromColumns([newest, prices]), [{ series: 0, releases }], arrangement);
  const space = model === smallModel ? smallSpace : undefined;
  return new ReleasePosterior(model, data, { ...paperSpecification, ...specification }, space, {
    firstObservation: 1,
    scales,
  });
}

/** β, in the order of the posterior's parameters. */
export function buildBeta({ parameters }: ReleasePosterior, revisions: readonly Revision[]) {
  return Float64Array.from(parameters, ({ release, term, shock }) => {
    const revision = revisions[release - 1];
    return (term === 'news' ? revision.news?.[shock!] : revision[term]) ?? 0;
  });
}
