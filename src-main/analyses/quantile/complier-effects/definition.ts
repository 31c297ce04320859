import { defineAnalysis } from '../../definition.ts';
import { readComplierInput } from './inputs.ts';
import { complierOptions } from './options.ts';
import { buildComplierResult } from './result.ts';
import { complierBootstrapTask, complierFitTask, estimateComplierUncertainty } from './tasks.ts';

export const complierEffects = defineAnalysis({
  id: 'complier-effects',
  title: 'Treatment effects in the tail',
  group: 'quantile',
  help:
    'By how much did a programme change the worst outcomes, when take-up was voluntary but the offer was as good as ' +
    'random? Gives effects on quantiles and on expected shortfall for compliers: those who take part only if offered.',
  references: [
    'Wei, B., K. M. Tan and X. He. Estimation of complier expected shortfall treatment effects with a binary instrumental variable. Journal of Econometrics.',
  ],
  needs: { data: 'required', model: 'none' },
  options: complierOptions,
  presets: [
    {
      id: 'credit-guarantee',
      title: 'A credit guarantee and the weakest firms',
      description:
        'Simulated firms. Some weak ones always take a guarantee and some strong ones never do, which hides part of its effect from a plain comparison.',
      data: ['example:simulated-guarantees'],
      options: {
        response: 'sales_growth',
        treatment: 'guaranteed',
        instrument: 'offered',
        predictors: ['leverage', 'exporter'],
        levels: [0.1, 0.25, 0.5],
        draws: 100,
      },
    },
  ],
  prepare: (options, resources) => readComplierInput(options, resources.data()),
  estimateWorkload: ({ table: { x }, levels }, { inference, draws }) => ({
    optionPaths: ['draws', 'levels'],
    cpuSeconds: (inference === 'bootstrap' ? draws + 1 : 1) * x.rows * levels.length * (3e-6 + 1e-6 * x.columns),
  }),
  tasks: [complierFitTask, complierBootstrapTask],
  async run(input, runner) {
    const { options } = input;
    runner.expectCost(10 + (options.inference === 'bootstrap' ? options.draws : 0));
    const fit = await runner.perform(complierFitTask, {
      key: 'fit',
      input: null,
      cost: 10,
      stage: 'Estimating the weights',
    });
    const uncertainty = await estimateComplierUncertainty(input, fit, runner);
    return buildComplierResult(input, fit, uncertainty);
  },
});
