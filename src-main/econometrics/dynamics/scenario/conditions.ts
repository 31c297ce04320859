/** Hard and soft conditions, and add-factors, on an ensemble of paths. */
import { chiSquareTail } from '../../../numerics/distributions/distributions.ts';
import { requireCholesky } from '../../../numerics/linear-algebra/cholesky.ts';
import { buildMatrix, dot, row, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { drawNormalInBox } from '../../../numerics/random/truncated-normal.ts';
import { covariance, mean, range, standardDeviation } from '../../../numerics/statistics.ts';
import {
  buildConstraintSystem,
  imposeConstraints,
  type ConflictReporter,
  type ConstrainedEnsemble,
  type Constraint,
} from './constraints.ts';
import type { Ensemble } from './ensemble.ts';
import { computeConstrainedVariances } from './gain.ts';

/** In the user's units. A bound of a range may be infinite. */
export type ConditionTarget =
  | { readonly kind: 'value'; readonly value: number }
  | { readonly kind: 'distribution'; readonly mean: number; readonly sd: number }
  | { readonly kind: 'range'; readonly lower: number; readonly upper: number };

/** A constraint whose `evaluate` gives an increasing function of a measure, chosen to be nearly linear in the path. */
export interface LinkedConstraint extends Constraint {
  /** From the user's units to those of `evaluate`; −Infinity at and below the measure's lower limit. */
  link(value: number): number;
  invertLink(value: number): number;
}

export interface PathCondition extends LinkedConstraint {
  readonly target: ConditionTarget;
}

export interface AddFactor extends LinkedConstraint {
  /** In the user's units. */
  readonly value: number;
}

/** As `ConflictReporter`, with the items themselves. */
export type ItemConflictReporter<Item> = (conflict: {
  readonly cause: Parameters<ConflictReporter>[0]['cause'];
  readonly item: Item;
  readonly others: readonly Item[];
}) => ReturnType<ConflictReporter>;

export interface Plausibility {
  /** The mean implied shocks, in standard deviations: a row for each step and a column for each shock. */
  readonly shocks: Matrix;
  /** Their squared length, averaged over the parameter draws. */
  readonly chiSquare: number;
  /** The number of independent conditions. */
  readonly degreesOfFreedom: number;
  /** The probability of shocks as large under the model, averaged over the parameter draws. */
  readonly pValue: number;
}

function indexReporter<Item>(items: readonly Item[], report: ItemConflictReporter<Item>): ConflictReporter {
  return ({ cause, index, others }) => report({ cause, item: items[index], others: others.map((i) => items[i]) });
}

export function computePlausibility(
  { ensemble, meanShocks }: ConstrainedEnsemble,
  degreesOfFreedom: number,
): Plausibility {
  const shockBlocks = ensemble.models.map(({ blocks }) => blocks.filter(({ step }) => step >= 0));
  const squares = meanShocks.map((shocks) => dot(shocks, shocks));
  return {
    shocks: buildMatrix(shockBlocks[0].length, shockBlocks[0][0].loadings.columns, (step, shock) =>
      mean(meanShocks.map((shocks, draw) => shocks[shockBlocks[draw][step].offset + shock])),
    ),
    chiSquare: mean(squares),
    degreesOfFreedom,
    pValue: mean(squares.map((square) => chiSquareTail(square, Math.max(1, degreesOfFreedom)))),
  };
}

/** Rescales the paths' own values, so that the model's correlations between soft conditions are kept. */
function buildDistributionTargets(
  condition: LinkedConstraint,
  paths: Matrix,
  centre: number,
  sd: number,
): Float64Array {
  const values = condition.evaluate(paths).map(condition.invertLink);
  const [ownMean, ownSd] = [mean(values), standardDeviation(values) * Math.sqrt(1 - 1 / values.length)];
  return values.map((value) => condition.link(centre + (ownSd > 0 ? (sd * (value - ownMean)) / ownSd : 0)));
}

/**
 * A path that lies in every range keeps its values. Any other gets a draw from the truncated normal distribution with
 * the ensemble's mean and covariance.
 * @param values By range, its value on each path.
 */
function buildRangeTargets(
  values: readonly Float64Array[],
  box: { lower: Float64Array; upper: Float64Array },
  random: Random,
): Float64Array[] {
  const outside = range(0, values[0].length - 1).filter((path) =>
    values.some((own, j) => own[path] < box.lower[j] || own[path] > box.upper[j]),
  );
  const covariances = buildMatrix(values.length, values.length, (i, j) =>
    j <= i ? covariance(values[i], values[j]) * (i === j ? 1 + 1e-9 : 1) : 0,
  );
  const factor = requireCholesky(covariances, 'covariance of the conditions with a range');
  const draws = drawNormalInBox({ mean: Float64Array.from(values, mean), factor }, box, outside.length, random);
  return values.map((own, j) => {
    const targets = own.slice();
    outside.forEach((path, i) => (targets[path] = row(draws, i)[j]));
    return targets;
  });
}

const kindOrder = ['value', 'distribution', 'range'] as const;

function sortByKind<Item extends PathCondition>(conditions: readonly Item[]): Item[] {
  return kindOrder.flatMap((kind) => conditions.filter(({ target }) => target.kind === kind));
}

/** @throws {AnalysisError} If a range that other constraints determine is violated on some path. */
function requireRanges<Item extends PathCondition>(
  paths: Matrix,
  released: readonly (readonly [condition: Item, others: readonly Item[]])[],
  report: ItemConflictReporter<Item>,
): void {
  for (const [item, others] of released) {
    if (item.target.kind !== 'range') continue;
    const [lower, upper] = [item.link(item.target.lower), item.link(item.target.upper)];
    const isInside = (value: number): boolean => Math.max(lower - value, value - upper) <= 1e-8 * (1 + Math.abs(value));
    if (!item.evaluate(paths).every(isInside))
      throw report({ cause: others.length > 0 ? 'dependent' : 'unresponsive', item, others });
  }
}

/**
 * Imposes the hard conditions, then those with a distribution, then the ranges. Each kind's targets are derived from the
 * paths that meet the kinds before it.
 * @param baseline Unconstrained.
 * @param options.withVariances See `imposeConstraints`.
 * @param options.checkVariances Called before any path is moved, with each draw's variances if the conditions were all hard.
 * @throws {AnalysisError} From `report`, if a condition cannot be met.
 */
export function imposeConditions<Item extends PathCondition>(
  baseline: Ensemble,
  given: readonly Item[],
  options: {
    readonly report: ItemConflictReporter<Item>;
    readonly withVariances: boolean;
    readonly checkVariances?: (variances: readonly Float64Array[]) => void;
  },
  random: Random,
): { ensemble: Ensemble; plausibility?: Plausibility } {
  const conditions = sortByKind(given);
  const reportConflict = indexReporter(conditions, options.report);
  const targets: (Float64Array | undefined)[] = [];
  let result: ReturnType<typeof imposeConditions> = { ensemble: baseline };
  for (const kind of kindOrder) {
    const indices = [...conditions.keys()].filter((i) => conditions[i].target.kind === kind);
    if (indices.length === 0) continue;
    const { paths } = result.ensemble;
    const system = buildConstraintSystem(result.ensemble, conditions.slice(0, targets.length + indices.length));
    options.checkVariances?.(
      system.linearisations.map((gain, draw) => computeConstrainedVariances(baseline.models[draw], gain)),
    );
    const [{ dependencies, independent }] = system.linearisations;
    const ranges: { index: number; lower: number; upper: number }[] = [];
    for (const index of indices) {
      const [condition, { target }] = [conditions[index], conditions[index]];
      targets.push(undefined);
      if (target.kind === 'value') targets[index] = new Float64Array(paths.rows).fill(condition.link(target.value));
      else if (target.kind === 'distribution')
        targets[index] = buildDistributionTargets(condition, paths, target.mean, target.sd);
      else if (!dependencies.has(index))
        ranges.push({ index, lower: condition.link(target.lower), upper: condition.link(target.upper) });
    }
    if (ranges.length > 0) {
      const values = ranges.map(({ index }) => conditions[index].evaluate(paths));
      const undefinedRange = ranges.find((_, j) => !values[j].every(Number.isFinite));
      if (undefinedRange) throw reportConflict({ cause: 'not-converged', index: undefinedRange.index, others: [] });
      const box = {
        lower: Float64Array.from(ranges, ({ lower }) => lower),
        upper: Float64Array.from(ranges, ({ upper }) => upper),
      };
      buildRangeTargets(values, box, random).forEach((own, j) => (targets[ranges[j].index] = own));
    }
    const withVariances = options.withVariances && kind === 'value';
    const constrained = imposeConstraints(baseline, system, targets, { reportConflict, withVariances });
    const released = Array.from(
      dependencies,
      ([i, others]) => [conditions[i], others.map((j) => conditions[j])] as const,
    );
    requireRanges(constrained.ensemble.paths, released, options.report);
    result = { ensemble: constrained.ensemble, plausibility: computePlausibility(constrained, independent.length) };
  }
  return result;
}

/**
 * Shifts each add-factor's measure by its value on every path. The conditions keep their values on each path, except a
 * condition with a distribution that the add-factors determine: it moves with them.
 * @param conditions Those that `ensemble` meets.
 * @throws {AnalysisError} From `report`, if the other conditions determine an add-factor's measure.
 */
export function applyAddFactors<Condition extends PathCondition, Item extends AddFactor>(
  ensemble: Ensemble,
  conditions: readonly Condition[],
  addFactors: readonly Item[],
  report: ItemConflictReporter<Condition | Item>,
): Ensemble {
  if (addFactors.length === 0) return ensemble;
  const isSoft = ({ target }: Condition): boolean => target.kind === 'distribution';
  const [fixed, soft] = [sortByKind(conditions.filter((each) => !isSoft(each))), conditions.filter(isSoft)];
  // Dependence is a property of the measures, so it is judged with every shock allowed.
  const unrestricted = [...fixed, ...addFactors, ...soft].map(({ variable, evaluate }) => ({ variable, evaluate }));
  const [{ dependencies }] = buildConstraintSystem(
    { ...ensemble, models: [ensemble.models[0]] },
    unrestricted,
  ).linearisations;
  const ordered = [...fixed, ...addFactors, ...soft];
  addFactors.forEach((item, i) => {
    const others = dependencies.get(fixed.length + i)?.map((j) => ordered[j]);
    if (others) throw report({ cause: others.length > 0 ? 'dependent' : 'unresponsive', item, others });
  });
  const items = ordered.filter((_, i) => !dependencies.has(i));
  const targets = items.map((item) => {
    const values = item.evaluate(ensemble.paths);
    return 'target' in item ? values : values.map((value) => item.link(item.invertLink(value) + item.value));
  });
  const system = buildConstraintSystem(ensemble, items);
  return imposeConstraints(ensemble, system, targets, { reportConflict: indexReporter(items, report) }).ensemble;
}
