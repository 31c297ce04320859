import { createRequire } from 'node:module';

/** Every kernel fills typed arrays in place and returns one number. The module that wraps it declares its arguments. */
type Addon = Readonly<Record<string, (...values: unknown[]) => number>>;
export type KernelBuild = 'baseline' | 'avx2';

const require = createRequire(import.meta.url);
const loadAddon = (build: KernelBuild): Addon => require(`#native/${build}`) as Addon;

/** The builds that this processor can run, the fastest last. */
export const availableBuilds: readonly KernelBuild[] = loadAddon('baseline').supportsAvx2()
  ? ['baseline', 'avx2']
  : ['baseline'];

/** `HINDCAST_KERNELS=baseline` makes an AVX2 machine round as one without it does. */
export const defaultBuild: KernelBuild =
  process.env.HINDCAST_KERNELS === 'baseline' ? 'baseline' : availableBuilds[availableBuilds.length - 1];

let addon = loadAddon(defaultBuild);

/** Switches builds, so that tests and benchmarks can run both. */
export function selectBuild(build: KernelBuild): void {
  addon = loadAddon(build);
}

/** The kernel of that name in native/, in whichever build is selected when it is called. */
export function bindKernel<Arguments extends (number | Float64Array | Int32Array)[]>(
  name: string,
): (...values: Arguments) => number {
  return (...values) => addon[name](...values);
}
