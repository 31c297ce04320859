import { setTimeout } from 'node:timers/promises';

/** What a file `NAME.bench.ts` exports by default. `npm run bench -- NAME` runs just that one. */
export type Benchmark = () => Promise<Measurement[]> | Measurement[];

export interface Measurement {
  readonly name: string;
  readonly unit: string;
  readonly actual: number;
  /** Whether more is better, so that the ratio is `actual` ÷ the peer's value. */
  readonly isRate?: boolean;
  /** Measured in the same run. `value` is undefined when the peer is not installed. */
  readonly peer?: { readonly name: string; readonly value: number | undefined };
  /** `ratio`: the lower bound on peer ÷ `actual`. `max`, `min`: bounds on `actual`. */
  readonly target?: { readonly ratio?: number; readonly max?: number; readonly min?: number };
}

/** CPU milliseconds for one call: the median of five batches, after a warm-up that sizes them. */
export function measureCpuMilliseconds(work: () => unknown, batchMilliseconds = 300) {
  const getCpuTime = () => process.threadCpuUsage().user / 1000 + process.threadCpuUsage().system / 1000;
  let calls = 0;
  for (const start = getCpuTime(); getCpuTime() - start < batchMilliseconds; calls++) work();
  const batches = Array.from({ length: 5 }, () => {
    const start = getCpuTime();
    for (let call = 0; call < calls; call++) work();
    return (getCpuTime() - start) / calls;
  });
  return batches.sort((a, b) => a - b)[2];
}

/** Measures again and again until the function that it returns is called, which gives the largest value. */
export function trackMaximum(measure: () => Promise<number>, pause: number) {
  let [isOn, maxValue] = [true, 0];
  const loop = (async () => {
    for (; isOn; await setTimeout(pause)) maxValue = Math.max(maxValue, await measure());
  })();
  loop.catch(() => undefined);
  return () => ((isOn = false), loop.then(() => maxValue));
}

export async function measureMilliseconds(work: () => Promise<unknown>) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}
