/** Reads posterior draws, and runs a computation at each draw as tasks over blocks of draws. */
import { z } from 'zod';
import type { Frame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { Warning } from '../../contract/result.ts';
import { diagnoseChains, classifyConvergence } from '../../econometrics/mcmc/convergence.ts';
import { selectSpacedDraws } from '../../econometrics/mcmc/draws.ts';
import { buildCalibration, getFileValues } from '../../econometrics/dsge/estimation/parameter-space.ts';
import type { Calibration } from '../../econometrics/dsge/model/calibration.ts';
import type { Model } from '../../econometrics/dsge/model/model.ts';
import { fromColumns, scaleMatrix, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import { range } from '../../numerics/statistics.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import { findNumericColumn, listNumericNames } from '../../series/frame.ts';
import type { Runner, Task, Workload } from '../definition.ts';
import { estimateLikelihoodCost } from '../../models/dsge/chain-assessment.ts';
import type { RunResources } from '../../models/run-resources.ts';
import { streamDrawBlocks, type DrawBlock } from '../tasks/block-driver.ts';
import type { ModelContext } from '../dynamics/context.ts';
import { advanced, datasetReference, option } from '../../contract/options.ts';

export const drawOptions = {
  draws: option(
    datasetReference.optional(),
    'Posterior draws',
    "The draws of an estimation of this model, such as run:3/draws. Default: the model file's own values.",
  ),
  drawsUsed: option(
    z.int().min(20).max(10_000).default(500),
    'Draws used',
    'At most this many of the draws are used, evenly spaced. More draws reduce the simulation error in the bands.',
    advanced,
  ),
};

export interface ParameterDraws {
  /** The key of the option that supplied the draws. Undefined for the model file's single calibration. */
  readonly option?: string;
  readonly count: number;
  /** The parameters whose chains, judged by the draws used, have not even roughly converged. */
  listUnconverged(): string[];
  calibration(index: number): Calibration;
}

/** Matches the name of a parameter's column, and not others such as `chain number`. */
const parameterNamePattern = /^(\w+|stderr \w+|corr \w+, \w+)$/;

const minDiagnosedChainLength = 50;

function readDrawsMatrix({ estimation: { estimated } }: Model, frame: Frame, option: string): Matrix {
  const throwDrawsError = (message: string): never => {
    const remedy = 'Use the draws of an estimation of this model: a column for each entry in estimated_params.';
    throw new AnalysisError({ code: 'draws-do-not-fit', message, remedy, place: { option } });
  };
  const [expectedNames, actualNames] = [estimated.map(({ name }) => name), listNumericNames(frame)];
  const missingNames = expectedNames.filter((name) => !actualNames.includes(name));
  const unexpectedNames = actualNames.filter(
    (name) => parameterNamePattern.test(name) && !expectedNames.includes(name),
  );
  if (expectedNames.length === 0)
    throwDrawsError(`The option ${option} is set, but the model has no estimated parameters.`);
  if (missingNames.length > 0) throwDrawsError(`The draws have no column for ${formatList(missingNames, 5)}.`);
  if (unexpectedNames.length > 0)
    throwDrawsError(
      `The draws have a column for ${formatList(unexpectedNames, 5)}, which this model does not estimate.`,
    );
  if (frame.periods.length === 0) throwDrawsError(`The dataset given in ${option} has no rows.`);
  const columns = estimated.map(({ name, lower, upper }) => {
    const { values } = findNumericColumn(frame, name, option);
    const invalidRow = values.findIndex((value) => !(Number.isFinite(value) && value >= lower && value <= upper));
    if (invalidRow >= 0)
      throwDrawsError(
        `In row ${invalidRow + 1} of the draws, ${name} is ${Number.isNaN(values[invalidRow]) ? 'missing' : values[invalidRow]}; it must be finite and within its bounds, ${lower} to ${upper}.`,
      );
    return values;
  });
  return fromColumns(columns);
}

function listUnconvergedParameters(
  { estimation }: Model,
  frame: Frame,
  selectedDraws: readonly Float64Array[],
): string[] {
  const numbers = frame.columns.find(({ name }) => name === 'chain number');
  if (!numbers) return [];
  const chainNumbers = selectSpacedDraws(fromColumns([numbers.values]), selectedDraws.length);
  const chains = [...Map.groupBy(selectedDraws, (_, i) => chainNumbers[i][0]).values()];
  const length = Math.min(...chains.map((chain) => chain.length));
  if (length < minDiagnosedChainLength) return [];
  const getParameterChains = (j: number): Float64Array[] =>
    chains.map((chain) => Float64Array.from(chain.slice(0, length), (draw) => draw[j]));
  return estimation.estimated
    .filter((_, j) => !['converged', 'rough'].includes(classifyConvergence(diagnoseChains(getParameterChains(j)))))
    .map(({ name }) => name);
}

export function createFixedDraws(calibration: Calibration): ParameterDraws {
  return { count: 1, listUnconverged: () => [], calibration: () => calibration };
}

/**
 * The draws that an option refers to; without it, the values that `dsge-likelihood` uses.
 * @throws {AnalysisError} If the draws are not of this model's estimated parameters.
 */
export function readDraws(
  model: Model,
  inputs: RunResources,
  { draws, drawsUsed }: { readonly draws?: string; readonly drawsUsed: number },
  option = 'draws',
): ParameterDraws {
  const { estimation } = model;
  if (draws === undefined) return createFixedDraws(buildCalibration(estimation, getFileValues(estimation)));
  const frame = inputs.data(draws);
  const selectedDraws = selectSpacedDraws(readDrawsMatrix(model, frame, option), drawsUsed);
  return {
    option,
    count: selectedDraws.length,
    listUnconverged: () => listUnconvergedParameters(model, frame, selectedDraws),
    calibration: (index) => buildCalibration(estimation, selectedDraws[index]),
  };
}

/** Calls `evaluate` at draw `index`. A model error is rethrown as an error in the option that supplied the draws. */
export function evaluateAtDraw<Value>(
  draws: ParameterDraws,
  index: number,
  evaluate: (calibration: Calibration) => Value,
): Value {
  try {
    return evaluate(draws.calibration(index));
  } catch (error) {
    if (draws.option === undefined || !(error instanceof AnalysisError) || error.place?.option) throw error;
    throw new AnalysisError({
      code: 'draws-do-not-fit',
      message: `The model cannot be evaluated at selected posterior draw ${index + 1} of ${draws.count}. ${error.message}`,
      remedy: 'Estimate this model file again: it may have changed since the draws were made.',
      place: { option: draws.option },
    });
  }
}

export function describeDraws(draws: ParameterDraws): ModelContext {
  const { option, count } = draws;
  return {
    drawCount: option ? count : 0,
    parameterText: option ? `over ${formatCount(count, 'posterior draw')}` : "at the model file's parameter values",
    unitText: draws.calibration(0).approximation?.loglinear
      ? 'logarithms (the file has loglinear)'
      : "the model's units",
    warnings: listDrawWarnings(draws),
  };
}

function listDrawWarnings(draws: ParameterDraws): Warning[] {
  const { option, count } = draws;
  if (!option) {
    const message =
      "These results take the model file's parameter values as certain. To allow for their uncertainty, estimate the model and give its draws.";
    return [{ code: 'no-parameter-uncertainty', message }];
  }
  const unconvergedNames = draws.listUnconverged();
  if (unconvergedNames.length > 0) {
    const message = `The chains in "${option}" have not converged for ${formatList(unconvergedNames, 4)}, so these results are not yet the posterior's. Estimate again with more draws.`;
    return [{ code: 'chains-not-converged', message }];
  }
  const message = `With only ${formatCount(count, 'draw')} the bands are rough and too narrow. Use at least 100.`;
  return count < 100 ? [{ code: 'few-draws', message }] : [];
}

/** The output at one draw. Every `kept` value is stored, for the bands; of `averaged`, only the mean over draws. */
export interface DrawOutcome<Kept> {
  readonly kept: readonly Kept[];
  readonly averaged?: readonly Matrix[];
}

interface DrawJob<Prepared, Kept> {
  readonly task: Task<Prepared, DrawBlock, Required<DrawOutcome<Kept>>>;
  perform(prepared: Prepared, runner: Runner<Prepared>): Promise<Required<DrawOutcome<Kept>>>;
}

/** The workload of a `DrawJob` that keeps `valuesPerDraw` numbers of each draw. `optionPaths` are those besides `drawsUsed`. */
export function estimateDrawWorkload(
  model: Model,
  {
    optionPaths,
    drawCount,
    valuesPerDraw,
  }: { optionPaths: readonly string[]; drawCount: number; valuesPerDraw: number },
): Workload {
  return {
    optionPaths: ['drawsUsed', ...optionPaths],
    cpuSeconds: drawCount * (estimateLikelihoodCost(model) / 100 + 5e-7 * valuesPerDraw),
    bytes: 8 * drawCount * valuesPerDraw,
  };
}

const blockLength = 50;

/** Keeps only the running totals of `averaged`. */
class OutcomePool<Kept> {
  readonly kept: Kept[] = [];
  totals: readonly Matrix[] = [];

  addOutcome({ kept, averaged = [] }: DrawOutcome<Kept>): void {
    for (const value of kept) this.kept.push(value);
    this.totals.forEach(({ data: total }, k) => {
      const { data } = averaged[k];
      for (let i = 0; i < total.length; i++) total[i] += data[i];
    });
    if (this.totals.length === 0) this.totals = averaged.map((matrix) => ({ ...matrix, data: matrix.data.slice() }));
  }
}

/**
 * Declares a computation that runs at every draw, as one task for each block of them.
 * @param compress Replaces the `kept` values of a block before they are stored.
 */
export function defineDrawJob<Prepared, Kept>(
  name: string,
  getDraws: (prepared: Prepared) => ParameterDraws,
  compute: (prepared: Prepared, calibration: Calibration, random: Random) => DrawOutcome<Kept>,
  compress?: (prepared: Prepared, kept: readonly Kept[]) => readonly Kept[],
): DrawJob<Prepared, Kept> {
  const task: DrawJob<Prepared, Kept>['task'] = {
    name,
    execute(prepared, { start, count }, random) {
      const draws = getDraws(prepared);
      const pool = new OutcomePool<Kept>();
      for (const index of range(start, start + count - 1))
        pool.addOutcome(evaluateAtDraw(draws, index, (calibration) => compute(prepared, calibration, random)));
      return { kept: compress?.(prepared, pool.kept) ?? pool.kept, averaged: pool.totals };
    },
  };
  return {
    task,
    async perform(prepared, runner) {
      const { count } = getDraws(prepared);
      const schedule = {
        draws: count,
        blockSize: blockLength,
        stage: 'Working through the draws',
        keyPrefix: `${name}/`,
      };
      const pool = new OutcomePool<Kept>();
      for await (const outcome of streamDrawBlocks(runner, task, schedule)) pool.addOutcome(outcome);
      return { kept: pool.kept, averaged: pool.totals.map((total) => scaleMatrix(total, 1 / count)) };
    },
  };
}
