/** The check loss, and its convolutions with five kernels (He, Pan, Tan and Zhou, remark 3.1). */
import { normalCdf, normalDensity } from '../../numerics/distributions/distributions.ts';

export type KernelName = 'gaussian' | 'logistic' | 'uniform' | 'epanechnikov' | 'triangular';

export interface SmoothingKernel {
  density(v: number): number;
  cdf(v: number): number;
  /** E|v + V|, where V has this density. */
  absolute(v: number): number;
  /** κ₁ = ∫ v K(v) F(v) dv and κ₂ = ∫ v² K(v) dv. */
  readonly kappa1: number;
  readonly kappa2: number;
  /** Beyond this |v|, the distribution function is within 10⁻⁹ of 0 or 1. */
  readonly radius: number;
}

/** Extends formulas that are valid on [−1, 1] to a kernel with that support. */
function createBoundedKernel(inside: Omit<SmoothingKernel, 'radius'>): SmoothingKernel {
  return {
    ...inside,
    radius: 1,
    density: (v) => (Math.abs(v) > 1 ? 0 : inside.density(v)),
    cdf: (v) => (Math.abs(v) > 1 ? Number(v > 0) : inside.cdf(v)),
    absolute: (v) => (Math.abs(v) > 1 ? Math.abs(v) : inside.absolute(v)),
  };
}

export const smoothingKernels: Readonly<Record<KernelName, SmoothingKernel>> = {
  gaussian: {
    density: normalDensity,
    cdf: normalCdf,
    absolute: (v) => 2 * normalDensity(v) + v * (1 - 2 * normalCdf(-v)),
    kappa1: 1 / (2 * Math.sqrt(Math.PI)),
    kappa2: 1,
    radius: 6,
  },
  logistic: {
    density: (v) => 1 / (2 * Math.cosh(v / 2)) ** 2,
    cdf: (v) => 1 / (1 + Math.exp(-v)),
    absolute: (v) => Math.abs(v) + 2 * Math.log1p(Math.exp(-Math.abs(v))),
    kappa1: 1 / 2,
    kappa2: Math.PI ** 2 / 3,
    radius: 21,
  },
  uniform: createBoundedKernel({
    density: () => 1 / 2,
    cdf: (v) => (1 + v) / 2,
    absolute: (v) => (v * v + 1) / 2,
    kappa1: 1 / 6,
    kappa2: 1 / 3,
  }),
  epanechnikov: createBoundedKernel({
    density: (v) => (3 * (1 - v * v)) / 4,
    cdf: (v) => 1 / 2 + (3 * v - v ** 3) / 4,
    absolute: (v) => (6 * v * v - v ** 4 + 3) / 8,
    kappa1: 9 / 70,
    kappa2: 1 / 5,
  }),
  triangular: createBoundedKernel({
    density: (v) => 1 - Math.abs(v),
    cdf: (v) => 1 / 2 + v - (v * Math.abs(v)) / 2,
    absolute: (v) => v * v + (1 - Math.abs(v) ** 3) / 3,
    kappa1: 7 / 60,
    kappa2: 1 / 6,
  }),
};

/** ρ_τ(u) = u (τ − 1{u < 0}): the check, tick or pinball loss. */
export function checkLoss(u: number, tau: number): number {
  return u * (u < 0 ? tau - 1 : tau);
}

export interface Smoothing {
  readonly tau: number;
  readonly kernel: KernelName;
  /** h, in the response's units. */
  readonly bandwidth: number;
}

/** ℓ_h(u) = (h / 2) A(u / h) + (τ − ½) u, where A is the kernel's `absolute`. Its slope is τ − F(−u / h). */
export function computeSmoothedLoss(u: number, { tau, kernel, bandwidth }: Smoothing): number {
  return (bandwidth / 2) * smoothingKernels[kernel].absolute(u / bandwidth) + (tau - 0.5) * u;
}
