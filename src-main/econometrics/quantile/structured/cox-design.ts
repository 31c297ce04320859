/** The spline regressors of the three models of Honda and Yabe (2017, eqs 10, 36 and 37), in orthonormal blocks. */
import { stackRows } from '../../../numerics/linear-algebra/row-products.ts';
import { dot } from '../../../numerics/linear-algebra/matrix.ts';
import { orthonormalise, rotate, type Rotation } from '../../../numerics/linear-algebra/orthonormal.ts';
import { mean, range, standardDeviation } from '../../../numerics/statistics.ts';
import { extent, pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { createOrthogonalSplines, listSplineKnots, type SplineBasis } from './cox-basis.ts';
import { buildRiskSets, type CoxRegressors, type RiskSets, type Spells } from './cox-likelihood.ts';
import { buildTimeSegments } from './cox-time-segments.ts';
import { createRangeMap, createUnitMap, type MapKind, type UnitMap } from './unit-map.ts';

/** The log hazard is Σ x_j g_j(t), g₀(z) + Σ x_j g_j(z) or Σ g_j(x_j). */
type CoxModel = 'time' | 'index' | 'additive';

export interface Covariates {
  readonly predictors: readonly Float64Array[];
  /** z, for the index model. */
  readonly index?: Float64Array;
}

export interface CoxSpecification {
  readonly model: CoxModel;
  /** L, at least 3. */
  readonly basisSize: number;
  readonly map: MapKind;
  /**
   * In the index model the paper does not centre the predictors, so its classifications depend on each predictor's zero
   * point.
   */
  readonly centre: boolean;
  /** One block for each predictor, in place of one for each of its two parts. */
  readonly wholeVariables?: boolean;
}

/** The variable index that denotes g₀, the effect of the index variable. */
export const indexVariable = -1;

export interface CoxBlock {
  readonly variable: number;
  /** `simple` is the constant part, or in the additive model the linear one; `flexible` is the rest. */
  readonly part: 'simple' | 'flexible' | 'whole';
  readonly start: number;
  readonly size: number;
  /** For each of the block's regressors, the coefficients on b₁ … b_L that a unit of it stands for. */
  readonly loadings: readonly Float64Array[];
}

export interface CoxDesign {
  readonly specification: CoxSpecification;
  readonly risk: RiskSets;
  readonly blocks: readonly CoxBlock[];
  readonly regressors: CoxRegressors;
  /** For each predictor, the factor that makes its g_j dimensionless. */
  readonly scales: readonly number[];
  /** The regressors of other rows, with the sample's maps and rotations. */
  buildRegressors(covariates: Covariates): CoxRegressors;
  /** b₁ … b_L at values of the argument of a variable's function, in its own units. */
  evaluateBasis(variable: number, points: Float64Array): Float64Array[];
}

interface Part {
  readonly part: CoxBlock['part'];
  /** Which of b₁ … b_L it spans. */
  readonly functions: readonly number[];
  readonly rotation: Rotation;
  readonly columns: readonly Float64Array[];
}

/** Splits a variable's columns, from `lowest` on, into its parts. Columns that repeat earlier ones are left out. */
function splitIntoParts(raw: readonly Float64Array[], lowest: number, whole: boolean, centre: boolean): Part[] {
  const kept = orthonormalise(raw.slice(lowest), centre).rotation.kept.map((k) => k + lowest);
  const split: [CoxBlock['part'], readonly number[]][] = whole
    ? [['whole', kept]]
    : [
        ['simple', kept.filter((k) => k === lowest)],
        ['flexible', kept.filter((k) => k > lowest)],
      ];
  return split
    .filter(([, functions]) => functions.length > 0)
    .map(([part, functions]) => {
      const own = functions.map((k) => raw[k]);
      return { part, functions, ...orthonormalise(own, centre) };
    });
}

function buildBlocks(parts: readonly (Part & { variable: number; scale?: number })[], basisSize: number): CoxBlock[] {
  let next = 0;
  return parts.map(({ variable, part, functions, rotation, scale = 1 }) => {
    const loadings = rotation.weights.map((weights) => {
      const onBasis = new Float64Array(basisSize);
      functions.forEach((k, position) => (onBasis[k] = weights[position] / scale));
      return onBasis;
    });
    next += loadings.length;
    return { variable, part, start: next - loadings.length, size: loadings.length, loadings };
  });
}

type Layout = Pick<CoxDesign, 'blocks' | 'regressors' | 'buildRegressors' | 'evaluateBasis'>;

/** Predictors have unit variance, and each block's functions of time are orthonormal over the events. */
function buildTimeLayout(
  spells: Spells,
  risk: RiskSets,
  sample: Covariates,
  spec: CoxSpecification,
  basis: SplineBasis,
): Layout {
  const eventTimes = spells.stop.filter((_, i) => spells.event[i] === 1);
  const origin = spells.start ? extent(spells.start)[0] : 0;
  const map =
    spec.map === 'range' ? createRangeMap(origin, extent(spells.stop)[1]) : createUnitMap(spec.map, eventTimes, 'time');
  const shared = splitIntoParts(basis(map(eventTimes)), 0, spec.wholeVariables ?? false, false);
  const positions = map(risk.times);
  const [atTimes, segments] = [basis(positions), buildTimeSegments(positions, listSplineKnots(spec.basisSize))];
  const profiles = shared.flatMap(({ functions, rotation }) =>
    rotate(
      rotation,
      functions.map((k) => atTimes[k]),
    ),
  );
  const [means, scales] = [sample.predictors.map(mean), sample.predictors.map(standardDeviation)];
  const buildRegressors = ({ predictors }: Covariates): CoxRegressors => {
    const standardised = predictors.map((values, j) => values.map((value) => (value - means[j]) / scales[j]));
    const rows = standardised.flatMap((values) => profiles.map(() => values));
    const profileOf = Int32Array.from(rows, (_, c) => c % profiles.length);
    return { values: stackRows(rows, predictors[0].length), overTime: { profiles, profileOf, segments } };
  };
  const parts = scales.flatMap((scale, variable) => shared.map((part) => ({ ...part, variable, scale })));
  return {
    blocks: buildBlocks(parts, spec.basisSize),
    regressors: buildRegressors(sample),
    buildRegressors,
    evaluateBasis: (_, points) => basis(map(points)),
  };
}

function requireIndex({ index }: Covariates): Float64Array {
  if (!index) throw new RangeError('covariates.index is undefined, but model="index" requires it.');
  return index;
}

/** The index and additive models, whose regressors do not change within a row's spell. */
function buildFixedLayout(sample: Covariates, spec: CoxSpecification, basis: SplineBasis): Layout {
  const additive = spec.model === 'additive';
  const maps: UnitMap[] = additive
    ? sample.predictors.map((values) => createUnitMap(spec.map, values, 'each predictor'))
    : [createUnitMap(spec.map, requireIndex(sample), 'the index')];
  const evaluateBasis: Layout['evaluateBasis'] = (variable, points) => basis(maps[additive ? variable : 0](points));
  const origins = sample.predictors.map((values) => (spec.centre ? mean(values) : 0));
  const variables = range(additive ? 0 : indexVariable, sample.predictors.length - 1);
  /** The unrotated columns of each of `variables`. */
  const buildRawColumns = (covariates: Covariates): Float64Array[][] => {
    if (additive) return covariates.predictors.map((values, j) => evaluateBasis(j, values));
    const ofIndex = evaluateBasis(indexVariable, requireIndex(covariates));
    const products = covariates.predictors.map((values, j) =>
      ofIndex.map((heights) => heights.map((height, i) => height * (values[i] - origins[j]))),
    );
    return [ofIndex, ...products];
  };
  const parts = buildRawColumns(sample).flatMap((raw, position) => {
    const variable = variables[position];
    const own = variable === indexVariable;
    const found = splitIntoParts(raw, own || additive ? 1 : 0, own || (spec.wholeVariables ?? false), true);
    return found.map((part) => ({ ...part, variable }));
  });
  const stackRegressors = (rows: Float64Array[]): CoxRegressors => ({ values: stackRows(rows, rows[0].length) });
  return {
    blocks: buildBlocks(parts, spec.basisSize),
    regressors: stackRegressors(parts.flatMap(({ columns }) => columns)),
    buildRegressors(covariates) {
      const raw = buildRawColumns(covariates);
      return stackRegressors(
        parts.flatMap(({ variable, functions, rotation }) =>
          rotate(
            rotation,
            functions.map((k) => raw[variable - variables[0]][k]),
          ),
        ),
      );
    },
    evaluateBasis,
  };
}

/** No predictor may be constant. @throws {AnalysisError} `no-events`, or `outside-unit-interval`. */
export function buildCoxDesign(spells: Spells, sample: Covariates, specification: CoxSpecification): CoxDesign {
  const risk = buildRiskSets(spells);
  const basis = createOrthogonalSplines(specification.basisSize);
  const { model } = specification;
  return {
    specification,
    risk,
    scales: sample.predictors.map((values) => (model === 'additive' ? 1 : standardDeviation(values))),
    ...(model === 'time'
      ? buildTimeLayout(spells, risk, sample, specification, basis)
      : buildFixedLayout(sample, specification, basis)),
  };
}

export function selectCovariateRows({ predictors, index }: Covariates, rows: ArrayLike<number>): Covariates {
  return {
    predictors: predictors.map((values) => pickElements(values, rows)),
    index: index && pickElements(index, rows),
  };
}

/** The weights on all regressors that give Σ heights[k] γ_k, for a variable's coefficients γ on b₁ … b_L. */
export function buildFunctionalWeights(design: CoxDesign, variable: number, heights: ArrayLike<number>): Float64Array {
  const weights = new Float64Array(design.regressors.values.rows);
  for (const block of design.blocks) {
    if (block.variable !== variable) continue;
    block.loadings.forEach((loading, k) => (weights[block.start + k] = dot(loading, heights)));
  }
  return weights;
}

/** Picks from γ the average of g over [0, 1] or, in the additive model, the slope of its linear part (eq. 19). */
export function buildSimplePartWeights({ model, basisSize }: CoxSpecification): Float64Array {
  const heights = new Float64Array(basisSize);
  if (model === 'additive') heights[1] = Math.sqrt(12 / basisSize);
  else heights[0] = Math.sqrt(1 / basisSize);
  return heights;
}

export interface CoxEffect {
  /** g_c, the average over the mapped argument; in the additive model the slope of the linear part on [0, 1]. */
  readonly constant: number;
  /** ‖g_n‖, the root mean square over [0, 1] of what is left. */
  readonly varyingNorm: number;
}

export function computeCoxEffect(design: CoxDesign, variable: number, coefficients: Float64Array): CoxEffect {
  const { model, basisSize } = design.specification;
  const gamma = range(0, basisSize - 1).map((k) => {
    const unit = Float64Array.from({ length: basisSize }, (_, other) => Number(other === k));
    return dot(buildFunctionalWeights(design, variable, unit), coefficients);
  });
  return {
    constant: dot(buildSimplePartWeights(design.specification), gamma),
    varyingNorm: Math.hypot(...gamma.slice(model === 'additive' ? 2 : 1)) / Math.sqrt(basisSize),
  };
}
