/** Sorts effects into none, constant and varying by the penalties of Honda and Yabe (2017, eqs 13 to 22, 39 and 40). */
import {
  fitUnpenalisedGroups,
  buildPenaltyGrid,
  generatePenaltyPath,
  requireConverged,
  solvePenalised,
  type PenalisedFit,
} from '../../../numerics/optimization/group-path.ts';
import {
  groupNorm,
  lasso,
  listGroupMembers,
  type CoefficientGroup,
  type Penalty,
} from '../../../numerics/optimization/group-penalty.ts';
import { sum } from '../../../numerics/statistics.ts';
import { computeCoxEffect, indexVariable, type CoxBlock, type CoxDesign } from './cox-design.ts';
import { createCoxLoss } from './cox-likelihood.ts';

export interface SelectionRule {
  /** `adaptive` and `scad` are second stages, on what the Lasso leaves with AIC. */
  readonly penalty: 'lasso' | 'hierarchical' | 'adaptive' | 'scad';
  readonly criterion: 'aic' | 'bic';
  /** Whether SCAD starts from the Lasso's survivors. Default true. */
  readonly screen?: boolean;
  /** Predictors that are not penalised. */
  readonly forced?: readonly number[];
  /** Default 100. */
  readonly pathLength?: number;
  /** Parts whose size for one standard deviation of the predictor is no more than this are dropped (eq. 20). */
  readonly threshold?: number;
}

interface PathPoint extends PenalisedFit {
  readonly degreesOfFreedom: number;
  readonly criterion: number;
}

export interface CoxSelection {
  readonly path: readonly PathPoint[];
  readonly chosen: PathPoint;
  /** The blocks that are not zero there and pass the threshold. */
  readonly blocks: readonly CoxBlock[];
  /** Why the path ends where it does. */
  readonly ending: 'complete' | 'saturated' | 'not-converged';
}

/** The paper's threshold, below which a coefficient counts as zero. */
const zeroThreshold = 1e-5;
/** The solver tolerance for comparing criteria along the path. The chosen fit is then refined. */
const pathTolerance = 1e-4;
/** The default of grpreg, which the paper used. */
const scad: Penalty = { kind: 'scad', concavity: 4 };

function selectActiveBlocks(blocks: readonly CoxBlock[], coefficients: Float64Array): CoxBlock[] {
  return blocks.filter((block) => groupNorm(coefficients, block) > zeroThreshold);
}

/** Joins each predictor's two parts into one group, with the flexible part nested in it (eq. 22 with q = 2). */
function buildNestedGroups(blocks: readonly CoxBlock[], getWeight: (block: CoxBlock) => number): CoefficientGroup[] {
  return [...Map.groupBy(blocks, ({ variable }) => variable).values()].map(([first, second]) => ({
    start: first.start,
    size: first.size + (second?.size ?? 0),
    weight: getWeight(first),
    nestedFrom: second && first.size,
  }));
}

function followPath(
  design: CoxDesign,
  groups: readonly CoefficientGroup[],
  penalty: Penalty,
  rule: SelectionRule,
): CoxSelection {
  const { risk, regressors, blocks } = design;
  const n = risk.subjects;
  const problem = { loss: createCoxLoss(risk, regressors), groups, penalty, tolerance: 1e-7, maxIterations: 5000 };
  const empty = requireConverged(fitUnpenalisedGroups(problem), 'the terms that are not penalised');
  const ratio = n > listGroupMembers(groups).length ? 0.001 : 0.05;
  const lambdas = buildPenaltyGrid(empty.lambda, ratio, empty.lambda > 0 ? (rule.pathLength ?? 100) : 1);
  const penaltyPerCoefficient = rule.criterion === 'aic' ? 1 / n : Math.log(n) / (2 * n);
  const addCriterion = (fit: PenalisedFit): PathPoint => {
    const degreesOfFreedom = listGroupMembers(selectActiveBlocks(blocks, fit.coefficients)).length;
    return { ...fit, degreesOfFreedom, criterion: fit.loss + penaltyPerCoefficient * degreesOfFreedom };
  };
  const path: PathPoint[] = [];
  let ending: CoxSelection['ending'] = 'complete';
  for (const fit of generatePenaltyPath({ ...problem, tolerance: pathTolerance }, lambdas, empty.coefficients)) {
    const point = addCriterion(fit);
    // Near saturation the information criteria fall again, and are no longer valid.
    const saturated = point.degreesOfFreedom > sum(risk.counts) / 2;
    if (path.length > 0 && (saturated || !fit.converged)) {
      ending = saturated ? 'saturated' : 'not-converged';
      break;
    }
    path.push(point);
  }
  // SCAD's fit stays the same over intervals of λ; the margin stops rounding error from breaking those ties.
  const best = path.reduce((minimum, point) => (point.criterion < minimum.criterion - 1e-6 ? point : minimum));
  // Under separation SCAD has no finite solution to refine towards. The refit then names the predictor.
  const refined = solvePenalised(problem, best.lambda, best.coefficients);
  const chosen = refined.converged ? addCriterion(refined) : best;
  return { path, chosen, blocks: selectActiveBlocks(blocks, chosen.coefficients), ending };
}

function passesThreshold(design: CoxDesign, block: CoxBlock, coefficients: Float64Array, threshold: number): boolean {
  const { constant, varyingNorm } = computeCoxEffect(design, block.variable, coefficients);
  // A line of unit slope on [0, 1] has the norm 1/√12.
  const simple = Math.abs(constant) / (design.specification.model === 'additive' ? Math.sqrt(12) : 1);
  const size = { simple, flexible: varyingNorm, whole: Math.max(simple, varyingNorm) }[block.part];
  return size * design.scales[block.variable] > threshold;
}

/**
 * Every block has weight 1, whatever its size, and is orthonormal. The paper does not say so, but its tables need both.
 * @throws {AnalysisError} `not-converged`.
 */
export function selectEffects(design: CoxDesign, rule: SelectionRule): CoxSelection {
  const isFree = ({ variable }: CoxBlock): boolean => variable === indexVariable || !!rule.forced?.includes(variable);
  const getUnitWeight = (block: CoxBlock): number => (isFree(block) ? 0 : 1);
  const buildGroups = (blocks: readonly CoxBlock[], getWeight = getUnitWeight): CoefficientGroup[] =>
    blocks.map((block) => ({ start: block.start, size: block.size, weight: getWeight(block) }));
  const runScreening = (): CoxSelection =>
    followPath(design, buildGroups(design.blocks), lasso, { ...rule, criterion: 'aic' });
  const stages: Record<SelectionRule['penalty'], () => [CoefficientGroup[], Penalty]> = {
    lasso: () => [buildGroups(design.blocks), lasso],
    hierarchical: () => [buildNestedGroups(design.blocks, getUnitWeight), lasso],
    scad: () => [buildGroups(rule.screen === false ? design.blocks : runScreening().blocks), scad],
    adaptive() {
      const { blocks, chosen } = runScreening();
      return [buildGroups(blocks, (block) => getUnitWeight(block) / groupNorm(chosen.coefficients, block)), lasso];
    },
  };
  const selection = followPath(design, ...stages[rule.penalty](), rule);
  const { threshold } = rule;
  if (!threshold) return selection;
  const { coefficients } = selection.chosen;
  const blocks = selection.blocks.filter(
    (block) => isFree(block) || passesThreshold(design, block, coefficients, threshold),
  );
  return { ...selection, blocks };
}

/** Adds the simple part of each predictor whose flexible part is among the blocks (Remark 2). */
export function addSimpleParts(design: CoxDesign, blocks: readonly CoxBlock[]): CoxBlock[] {
  const variables = new Set(blocks.map(({ variable }) => variable));
  return design.blocks.filter(
    (block) => blocks.includes(block) || (block.part === 'simple' && variables.has(block.variable)),
  );
}
