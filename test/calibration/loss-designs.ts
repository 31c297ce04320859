/** The simulated losses of the calibrations of tail estimates and plots. */
import { Random } from '../../src-main/numerics/random/random.ts';
import { drawStudent, simulateGarch } from './tail-processes.ts';

/** `GARCH` is the risk of an average day, and `GARCH, filtered` that of the next. */
type LossProcess = 'independent' | 'GARCH' | 'GARCH, filtered';
export type LossDesign = readonly [process: LossProcess, degreesOfFreedom: number, dayCount: number];

export function simulateReturns([process, degreesOfFreedom, dayCount]: LossDesign, random: Random) {
  const drawShock = () => drawStudent(random, degreesOfFreedom);
  if (process === 'independent') return { returns: new Float64Array(dayCount).map(drawShock), scale: 1 };
  const { returns, volatility } = simulateGarch(dayCount, drawShock);
  return { returns, scale: process === 'GARCH' ? 1 : volatility[dayCount] };
}

/** Two million sorted losses, which stand for the population where there is no closed form. */
export function simulatePopulation([process, degreesOfFreedom]: LossDesign) {
  const design = [process === 'GARCH' ? process : 'independent', degreesOfFreedom, 2e6] as const;
  return simulateReturns(design, new Random(1)).returns.sort();
}

export const describeDesign = ([process, degreesOfFreedom, dayCount]: LossDesign) =>
  `${dayCount} days, t(${degreesOfFreedom}), ${process}`;
export const getFilter = ([process]: LossDesign) => (process === 'GARCH, filtered' ? 'garch' : 'none');
