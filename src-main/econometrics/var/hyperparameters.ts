/** The mode and the posterior of the Minnesota prior's hyperparameters (Giannone, Lenza and Primiceri 2015). */
import { maximise, type Objective } from '../../numerics/optimization/maximise.ts';
import type { Random } from '../../numerics/random/random.ts';
import { sum } from '../../numerics/statistics.ts';
import { createGridProposal } from './grid-proposal.ts';
import type { Hyperparameters } from './minnesota-prior.ts';
import type { MonitoredChain } from './monitored-chain.ts';

type Name = keyof Hyperparameters;
type LogLikelihood = (hyperparameters: Hyperparameters) => number;

/** A number is fixed. A dummy prior that is switched off has no entry. */
export interface HyperparameterSettings {
  readonly tightness: number | 'hierarchical' | 'optimal';
  readonly sumOfCoefficients?: number | 'hierarchical';
  readonly singleUnitRoot?: number | 'hierarchical';
}

/** Gamma distributions. */
const hyperpriors = {
  tightness: { mode: 0.2, sd: 0.4 },
  sumOfCoefficients: { mode: 1, sd: 1 },
  singleUnitRoot: { mode: 1, sd: 1 },
} as const;
/** The hyperpriors are truncated here, which removes less than 10⁻⁶ of their mass. */
const [minValue, maxValue] = [1e-5, 100];
/** The values of λ among which `optimal` chooses. */
const tightnessGrid = [0.01, 0.025, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75, 1, 2, 5];

export function listHierarchicalNames(settings: HyperparameterSettings): Name[] {
  return (Object.keys(hyperpriors) as Name[]).filter((name) => settings[name] === 'hierarchical');
}

function computeLogHyperprior(name: Name, value: number): number {
  const { mode, sd } = hyperpriors[name];
  const scale = (Math.sqrt(mode * mode + 4 * sd * sd) - mode) / 2;
  return (mode * Math.log(value) - value) / scale;
}

/** The posterior kernel of the named hyperparameters as a function of their logarithms, with no Jacobian term. */
function createLogPosterior(
  logLikelihood: LogLikelihood,
  names: readonly Name[],
  others: HyperparameterSettings,
): { toHyperparameters: (point: Float64Array) => Hyperparameters; logPosterior: Objective } {
  const toHyperparameters = (point: Float64Array): Hyperparameters => {
    const values = { ...others };
    names.forEach((name, i) => (values[name] = Math.exp(point[i])));
    return values as Hyperparameters;
  };
  const logPosterior: Objective = (point) => {
    if (!point.every((x) => x > Math.log(minValue) && x < Math.log(maxValue))) return -Infinity;
    const value =
      logLikelihood(toHyperparameters(point)) +
      sum(names.map((name, i) => computeLogHyperprior(name, Math.exp(point[i]))));
    return Number.isNaN(value) ? -Infinity : value;
  };
  return { toHyperparameters, logPosterior };
}

export function findHyperparameterMode(
  logLikelihood: LogLikelihood,
  settings: HyperparameterSettings,
): Hyperparameters {
  const names = listHierarchicalNames(settings);
  const start = Float64Array.from(names, (name) => Math.log(hyperpriors[name].mode));
  const candidates = (settings.tightness === 'optimal' ? tightnessGrid : [settings.tightness]).map((tightness) => {
    const { toHyperparameters, logPosterior } = createLogPosterior(logLikelihood, names, { ...settings, tightness });
    const { point, value } =
      names.length > 0 ? maximise(logPosterior, start) : { point: start, value: logPosterior(start) };
    return { mode: toHyperparameters(point), value };
  });
  return candidates.reduce((best, next) => (next.value > best.value ? next : best)).mode;
}

/**
 * An independence Metropolis–Hastings chain on the logarithms of the named hyperparameters. Each is proposed from its
 * conditional posterior at the mode of the others: a normal approximation there misses long tails and second modes.
 */
export function createHyperparameterChain(
  logLikelihood: LogLikelihood,
  { names, mode, start = mode }: { names: readonly Name[]; mode: Hyperparameters; start?: Hyperparameters },
  random: Random,
): MonitoredChain<Hyperparameters> {
  const { toHyperparameters, logPosterior } = createLogPosterior(logLikelihood, names, mode);
  const logDensity: Objective = (point) => logPosterior(point) + sum(point);
  const toPoint = (values: Hyperparameters): Float64Array =>
    Float64Array.from(names, (name) => Math.log(values[name] ?? NaN));
  const centre = toPoint(mode);
  const proposals = names.map((name, i) =>
    createGridProposal({
      centre: centre[i],
      min: Math.log(minValue),
      max: Math.log(maxValue),
      logDensity: (x) => logDensity(centre.with(i, x)),
      logPrior: (x) => computeLogHyperprior(name, Math.exp(x)) + x,
    }),
  );
  const weighPoint = (point: Float64Array): { point: Float64Array; logWeight: number } => ({
    point,
    logWeight: logDensity(point) - sum(proposals.map((proposal, i) => proposal.computeLogDensity(point[i]))),
  });
  let current = weighPoint(toPoint(start));
  return {
    advance() {
      const candidate = weighPoint(centre.map((_, i) => proposals[i].draw(random)));
      if (random.uniform() < Math.exp(candidate.logWeight - current.logWeight)) current = candidate;
      return current.point;
    },
    getDraw: () => toHyperparameters(current.point),
  };
}
