import { z } from 'zod';
import {
  computeCombinationWeights,
  combineForecasts,
  minPastErrorCount,
  usesPastErrors,
} from '../../econometrics/forecasting/combination.ts';
import { formatList } from '../../presentation/text.ts';
import { findColumn } from '../../series/frame.ts';
import { advanced, choice, distinct, option } from '../../contract/options.ts';
import { defineModel, createModelOptions } from '../definition.ts';
import { getWindow } from '../information-set.ts';

const rules = {
  mean: 'Average',
  median: 'Median',
  'trimmed-mean': 'Trimmed average',
  'inverse-mse': 'Inverse-MSE average',
  'recent-best': 'Best so far',
};

export const combinationModel = defineModel({
  options: createModelOptions(
    { type: 'combination', title: 'Combination', description: "A weighted average of the other models' forecasts." },
    {
      rule: option(
        choice(rules).default('mean'),
        'Rule',
        'The trimmed average drops the highest and the lowest forecast. The last two rules use the past errors that are known in the window.',
      ),
      of: option(
        distinct(z.string().min(1)).min(2).optional(),
        'Models',
        'Their names, or else their types. Default: all but other combinations.',
      ),
      discount: option(
        z.number().gt(0).max(1).default(1),
        'Discount',
        'Below 1, older errors count for less.',
        advanced,
      ),
    },
  ),
  references: [],
  getStructure: () => ({ regression: null, estimationSample: 'unbounded' }),
  label: ({ rule }) => rules[rule],
  setUp: ({ rule, of, discount }, { targets, horizons }) => ({
    series: [],
    usesLaterObservations: true,
    combines: of ?? 'all',
    description:
      `${rules[rule]} of ${of ? formatList(of) : 'the other models'}` +
      (usesPastErrors(rule)
        ? `, by their errors in the window${discount < 1 ? `, discounted by ${discount}` : ''}; equal weights until ${minPastErrorCount} are known.`
        : '.'),
    uncertainty: "what its models' bands include, and their disagreement",
    cost: 1,
    fit: (informationSet) => ({
      predictions: targets.map((name, target) =>
        horizons.map((horizon, h) => {
          const { members } = informationSet;
          const { values } = findColumn(getWindow(informationSet), name);
          const latest = members.map(({ predictions }) => predictions[target][h]);
          const points = latest.map(({ point }) => point);
          if (points.some(Number.isNaN)) return { point: NaN };
          const errors = members.map(({ earlier }) =>
            values.subarray(horizon).map((value, row) => value - earlier[target][h][row]),
          );
          return combineForecasts(latest, computeCombinationWeights(rule, points, errors, discount));
        }),
      ),
    }),
  }),
});
