/** One encompassing test among some of the models: the fit, the tests, their bootstrap and the verdict. */
import { drawEncompassingStatistics } from '../../../econometrics/risk/encompassing/bootstrap.ts';
import { computeRiskCalibrationTest } from '../../../econometrics/risk/encompassing/calibration.ts';
import {
  computeRiskEncompassingTest,
  fitCombination,
  type ChiSquareTest,
  type Combination,
} from '../../../econometrics/risk/encompassing/combination.ts';
import type { Problem } from '../../../econometrics/risk/encompassing/problem.ts';
import { computeUpperTailPValue } from '../../../econometrics/regression/bootstrap.ts';
import { at } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import type { Runner, Task } from '../../definition.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import { toDisplayedReturn } from '../signs.ts';
import { buildCandidateProblem, type EncompassingSample } from './inputs.ts';

/** Of the hypothesis that one model encompasses the others. */
interface ModelTest {
  readonly name: string;
  readonly statistic: number;
  readonly degreesOfFreedom: number;
  /** Null in a joint test with too few exceedances. */
  readonly chiSquarePValue: number | null;
  readonly bootstrapPValue: number;
  readonly failedDraws: number;
  /** Null beyond one step ahead. */
  readonly calibration: ChiSquareTest | null;
}

export interface CombinationWeight {
  readonly measure: 'VaR' | 'ES';
  /** Null for the intercept. */
  readonly model: string | null;
  readonly value: number;
  readonly standardError: number;
}

export interface EncompassingComparison {
  readonly problem: Problem;
  readonly fit: Combination;
  readonly weights: readonly CombinationWeight[];
  readonly tests: readonly ModelTest[];
  readonly verdict: 'encompasses' | 'combine' | 'inconclusive';
  /** The one model that is not rejected. */
  readonly winner: string | null;
}

export const minChiSquareExceedances = 20;
const blockSize = 100;

export function hasChiSquarePValue({ shortfall, outcomes, settings }: Problem): boolean {
  return !shortfall || outcomes.length * settings.tail >= minChiSquareExceedances;
}

const fitTask: Task<EncompassingSample, readonly number[], Combination> = {
  name: 'encompassing-fit',
  execute: (sample, modelIndices, random) => fitCombination(buildCandidateProblem(sample, modelIndices), random),
};

const drawTask: Task<
  EncompassingSample,
  { modelIndices: readonly number[]; model: number; count: number },
  Float64Array
> = {
  name: 'encompassing-draws',
  execute: (sample, { modelIndices, model, count }, random) =>
    drawEncompassingStatistics(buildCandidateProblem(sample, modelIndices), model, count, random),
};

export const encompassingTasks = [fitTask, drawTask];

async function runNullBootstrap(
  sample: EncompassingSample,
  runner: Runner<EncompassingSample>,
  modelIndices: readonly number[],
  model: number,
): Promise<number[]> {
  const { draws } = sample.options;
  const blocks = range(0, Math.ceil(draws / blockSize) - 1).map((block) => {
    const count = Math.min(blockSize, draws - block * blockSize);
    const key = `draws ${modelIndices.join()} ${model} ${block}`;
    return runner.perform(drawTask, { key, input: { modelIndices, model, count }, cost: count, stage: 'Bootstrap' });
  });
  return (await Promise.all(blocks)).flatMap((block) => [...block]);
}

/** Outcome and forecasts change sign together, so only the intercepts depend on how losses are shown. */
function listWeights(
  fit: Combination,
  names: readonly string[],
  options: EncompassingSample['options'],
): CombinationWeight[] {
  const terms = options.intercept ? [null, ...names] : names;
  return [...fit.quantileWeights, ...fit.shortfallWeights].map((value, j) => ({
    measure: j < terms.length ? 'VaR' : 'ES',
    model: terms[j % terms.length],
    value: terms[j % terms.length] === null ? toDisplayedReturn(options, value) : value,
    standardError: Math.sqrt(at(fit.covariance, j, j)),
  }));
}

export async function runEncompassingComparison(
  sample: EncompassingSample,
  runner: Runner<EncompassingSample>,
  modelIndices: readonly number[],
): Promise<EncompassingComparison> {
  const { alpha, horizon } = sample.options;
  const problem = buildCandidateProblem(sample, modelIndices);
  const names = modelIndices.map((m) => sample.models[m].name);
  const fit = await runner.perform(fitTask, {
    key: `fit ${modelIndices.join()}`,
    input: modelIndices,
    stage: 'Weights',
  });
  const tests = await Promise.all(
    names.map(async (name, model): Promise<ModelTest> => {
      const { statistic, degreesOfFreedom, pValue } = computeRiskEncompassingTest(problem, fit, model);
      const draws = await runNullBootstrap(sample, runner, modelIndices, model);
      const calibration = catchAnalysisError(() =>
        horizon === 1
          ? computeRiskCalibrationTest(buildCandidateProblem(sample, modelIndices, 'current'), model)
          : null,
      );
      return {
        name,
        statistic,
        degreesOfFreedom,
        chiSquarePValue: hasChiSquarePValue(problem) ? pValue : null,
        bootstrapPValue: computeUpperTailPValue(statistic, draws),
        failedDraws: draws.filter((draw) => draw === Infinity).length,
        calibration: calibration ?? null,
      };
    }),
  );
  const notRejected = tests.filter(({ bootstrapPValue }) => bootstrapPValue > alpha);
  const verdict = notRejected.length === 0 ? 'combine' : notRejected.length === 1 ? 'encompasses' : 'inconclusive';
  const winner = verdict === 'encompasses' ? notRejected[0].name : null;
  return { problem, fit, weights: listWeights(fit, names, sample.options), tests, verdict, winner };
}

export function buildEncompassingValues({
  fit,
  weights,
  tests,
  verdict,
  winner,
}: EncompassingComparison): Record<string, unknown> {
  return { verdict, winner, tests, weights, overidentification: fit.overidentification };
}
