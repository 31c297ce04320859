/** Penalties on the lengths of groups of coefficients, and their proximal maps. */

/** Adjacent coefficients that enter or leave together. Their regressors should be orthonormal. */
export interface CoefficientGroup {
  readonly start: number;
  readonly size: number;
  /** Multiplies λ. Zero leaves the group unpenalised. */
  readonly weight: number;
  /** Lasso only: the members from this one on are penalised a second time, so they enter only with the others. */
  readonly nestedFrom?: number;
}

/** SCAD's slope is λ up to λ, and falls to zero at `concavity` × λ (Fan and Li 2001). The concavity must exceed 2. */
export type Penalty = { readonly kind: 'lasso' } | { readonly kind: 'scad'; readonly concavity: number };

export const lasso: Penalty = { kind: 'lasso' };

/** The Euclidean length of a group's values, from its member `from` on. */
export function groupNorm(
  values: Float64Array,
  { start, size }: Pick<CoefficientGroup, 'start' | 'size'>,
  from = 0,
): number {
  let squares = 0;
  for (let j = start + from; j < start + size; j++) squares += values[j] * values[j];
  return Math.sqrt(squares);
}

export function listGroupMembers(groups: readonly Pick<CoefficientGroup, 'start' | 'size'>[]): Int32Array {
  const members = new Int32Array(groups.reduce((total, { size }) => total + size, 0));
  let next = 0;
  for (const { start, size } of groups) for (let j = start; j < start + size; j++) members[next++] = j;
  return members;
}

export function computeGroupPenalty(
  penalty: Penalty,
  lambda: number,
  group: CoefficientGroup,
  coefficients: Float64Array,
): number {
  const level = lambda * group.weight;
  const norm = groupNorm(coefficients, group);
  if (group.nestedFrom !== undefined) return level * (norm + groupNorm(coefficients, group, group.nestedFrom));
  if (penalty.kind === 'lasso' || norm <= level) return level * norm;
  const a = penalty.concavity;
  const capped = Math.min(norm, a * level);
  return (2 * a * level * capped - capped * capped - level * level) / (2 * (a - 1));
}

function shrinkNorm(penalty: Penalty, level: number, step: number, norm: number): number {
  if (penalty.kind === 'lasso' || norm <= (1 + step) * level) return Math.max(0, norm - step * level);
  const a = penalty.concavity;
  return norm <= a * level ? ((a - 1) * norm - step * a * level) / (a - 1 - step) : norm;
}

/** Replaces a group's values v by argmin ‖b − v‖² / (2 step) + penalty(b). For SCAD the step must not exceed 1. */
export function shrinkGroup(
  penalty: Penalty,
  lambda: number,
  step: number,
  group: CoefficientGroup,
  values: Float64Array,
): void {
  for (let from = group.nestedFrom ?? 0; ; from = 0) {
    const norm = groupNorm(values, group, from);
    const factor = norm > 0 ? shrinkNorm(penalty, lambda * group.weight, step, norm) / norm : 0;
    for (let j = group.start + from; j < group.start + group.size; j++) values[j] *= factor;
    if (from === 0) return;
  }
}

/** The least λ at which a penalised group with this gradient stays at zero. */
export function computeEntryLambda(group: CoefficientGroup, gradient: Float64Array): number {
  const whole = groupNorm(gradient, group);
  if (group.nestedFrom === undefined) return whole / group.weight;
  // Solves outer² + (nested − λ)₊² = λ².
  const outer = groupNorm(gradient, { start: group.start, size: group.nestedFrom });
  const nested = groupNorm(gradient, group, group.nestedFrom);
  return (nested <= outer ? outer : (whole * whole) / (2 * nested)) / group.weight;
}
