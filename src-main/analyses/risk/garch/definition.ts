import { defineAnalysis } from '../../definition.ts';
import { prepareGarchSample } from './inputs.ts';
import { garchOptions } from './options.ts';
import { buildGarchResult } from './result.ts';

export const garch = defineAnalysis({
  id: 'garch',
  title: 'GARCH volatility',
  group: 'risk',
  help: "How volatile is this series, and how long do shocks last? Fits one GARCH, GJR or EGARCH model, and gives the next day's value at risk and expected shortfall.",
  references: [
    'Bollerslev, T. (1986). Generalized autoregressive conditional heteroskedasticity. Journal of Econometrics.',
  ],
  needs: { data: 'required', model: 'none' },
  options: garchOptions,
  presets: [
    {
      id: 'treasury',
      title: 'Volatility of the ten-year yield',
      description:
        'A holder of ten-year Treasuries, whose loss is the daily rise in the yield, over the last 2,500 days.',
      data: ['example:us-treasury-daily'],
      options: { series: 'DGS10', holds: 'levels', position: 'short', errors: 't', from: 7074 },
    },
  ],
  prepare: (options, context) => prepareGarchSample(options, context.data()),
  run: buildGarchResult,
});
