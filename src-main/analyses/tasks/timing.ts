import { getCpuSeconds } from '../../numerics/cpu-time.ts';
import { sum } from '../../numerics/statistics.ts';

export interface Timing {
  /** Kalman filter runs. A proposal that is rejected before filtering is not counted. */
  readonly evaluations: number;
  readonly cpuSeconds: number;
}

/** Adds to the output of `work` its CPU time and the increase in `counter.evaluations`. */
export function measureTiming<Output>(counter: { readonly evaluations: number }, work: () => Output): Output & Timing {
  const before = { evaluations: counter.evaluations, cpuSeconds: getCpuSeconds() };
  return {
    ...work(),
    evaluations: counter.evaluations - before.evaluations,
    cpuSeconds: getCpuSeconds() - before.cpuSeconds,
  };
}

export function sumTimings(parts: readonly Timing[]): Timing {
  return {
    evaluations: sum(parts.map((part) => part.evaluations)),
    cpuSeconds: sum(parts.map((part) => part.cpuSeconds)),
  };
}
