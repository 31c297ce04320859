/** Makes a registry model of a nowcaster, and the options that all of them share. */
import { z } from 'zod';
import { AnalysisError } from '../../contract/errors.ts';
import { advanced, choice, option } from '../../contract/options.ts';
import { drawNormalRows } from '../../econometrics/dynamics/simulation.ts';
import { getQuarterRow, type Panel } from '../../econometrics/nowcasting/panel.ts';
import { row, zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import { semidefiniteRoot } from '../../numerics/state-space/smoother.ts';
import { range } from '../../numerics/statistics.ts';
import { findSeries, type MixedData, type MixedSeries } from '../../series/mixed-frequency/mixed-data.ts';
import type { Forecaster, ForecastRequest, ModelDefinition, ModelOptions } from '../definition.ts';
import type { InformationSet } from '../information-set.ts';
import { predictEachTarget } from '../per-target.ts';
import type { NowcastContext, Nowcaster, NowcastEstimates } from './nowcaster.ts';
import { buildPanel, predictTarget, type JointPrediction } from './panel.ts';

export const outliersOption = option(
  choice({ exclude: 'Exclude from estimation', keep: 'Keep' }).default('exclude'),
  'Outliers',
  'Whether months such as those of spring 2020 are used for estimation. The nowcast itself always uses every value.',
  advanced,
);

export function createIntervalOption(defaultMonths: number): z.ZodDefault<z.ZodInt> {
  return option(
    z.int().min(1).max(1200).default(defaultMonths),
    'Months between estimations',
    'In a competition, the parameters are estimated on the first day of each block of this many months. Each nowcast uses the data of its own day.',
    advanced,
  );
}

interface NowcastModelOptions extends ModelOptions {
  readonly outliers: 'exclude' | 'keep';
}

interface NowcastModelDeclaration<Options extends NowcastModelOptions, Model> extends Omit<
  ModelDefinition<Options>,
  'setUp'
> {
  /** @throws {AnalysisError} If the options do not suit the data. */
  createNowcaster(options: Options, context: NowcastContext): Nowcaster<Model>;
}

export interface NowcastModelDefinition extends ModelDefinition {
  /** @param volatility The run's option, which the model's own overrides. */
  setUpNowcaster(options: ModelOptions, context: Omit<NowcastContext, 'keepsOutliers'>, volatility?: string): Nowcaster;
}

/** The target first, and each series once. */
export function listPanelSeries(data: MixedData, target: string, names: readonly string[]): MixedSeries[] {
  return [...new Set([target, ...names])].map((name) => findSeries(data, name));
}

function drawPaths({ components }: JointPrediction, pathCount: number, random: Random): Matrix {
  const paths = zeros(pathCount, components[0].means.length);
  components.forEach(({ means, covariance }, c) => {
    const [first, end] = [c, c + 1].map((index) => Math.floor((index * pathCount) / components.length));
    const noise = drawNormalRows(semidefiniteRoot(covariance), end - first, random);
    for (let path = first; path < end; path++)
      row(paths, path).set(row(noise, path - first).map((value, h) => value + means[h]));
  });
  return paths;
}

const updateCost = 15;

function createForecaster(nowcasters: readonly Nowcaster[], data: MixedData, request: ForecastRequest): Forecaster {
  const { targets, horizons } = request;
  const [{ description, uncertainty, estimation }] = nowcasters;
  const maxHorizon = Math.max(...horizons);
  const panelSeries = nowcasters.map(({ series }, i) => listPanelSeries(data, targets[i], series));
  const buildTargetPanel = (informationSet: InformationSet, i: number): Panel =>
    buildPanel(informationSet, panelSeries[i], informationSet.origin + maxHorizon);
  const estimateTarget = (informationSet: InformationSet, i: number, random: Random): NowcastEstimates =>
    nowcasters[i].estimate({
      panel: buildTargetPanel(informationSet, i),
      quarterCount: maxHorizon,
      random: random.split(targets[i]),
    });
  return {
    series: [],
    mixedSeries: [...new Set(nowcasters.flatMap(({ series }) => series))],
    usesLaterObservations: true,
    description,
    uncertainty,
    cost: updateCost * targets.length,
    estimation: estimation && {
      ...estimation,
      estimate: (informationSet, random) => targets.map((_, i) => estimateTarget(informationSet, i, random)),
    },
    fit: (informationSet, random, given) =>
      predictEachTarget(request, (target) => {
        const i = targets.indexOf(target);
        const estimates = (given as NowcastEstimates[] | undefined)?.[i] ?? estimateTarget(informationSet, i, random);
        const panel = buildTargetPanel(informationSet, i);
        const rows = range(1, maxHorizon).map((h) => getQuarterRow(panel, informationSet.origin + h));
        const prediction = predictTarget({ nowcaster: nowcasters[i], estimates }, panel, rows);
        return {
          predictions: [horizons.map((h) => prediction.marginals[h - 1])],
          choices: estimates.choices,
          warnings: estimates.warnings,
          simulatePaths: (pathCount, stream) => [
            nowcasters[i].isDirect ? undefined : drawPaths(prediction, pathCount, stream),
          ],
        };
      }),
  };
}

export function defineNowcastModel<Options extends NowcastModelOptions, Model>({
  createNowcaster,
  ...declaration
}: NowcastModelDeclaration<Options, Model>): NowcastModelDefinition {
  const setUpNowcaster: NowcastModelDefinition['setUpNowcaster'] = (options, context, volatility) => {
    const keepsOutliers = (options as Options).outliers === 'keep' || (options.volatility ?? volatility) === 'constant';
    return createNowcaster(options as Options, { ...context, keepsOutliers });
  };
  return {
    ...(declaration as Omit<ModelDefinition, 'setUp'>),
    setUpNowcaster,
    setUp(options, request) {
      const { mixedData: data, targets, volatility } = request;
      if (!data) {
        throw new AnalysisError({
          code: 'wrong-frequency',
          message: `A model of type "${options.type}" requires quarterly targets and monthly indicators.`,
          remedy: 'Add a monthly dataset to the quarterly one, such as example:us-monthly.',
        });
      }
      const nowcasters = targets.map((target) => setUpNowcaster(options, { data, target }, volatility.volatility));
      return createForecaster(nowcasters, data, request);
    },
  };
}
