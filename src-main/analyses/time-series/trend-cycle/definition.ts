import { defineAnalysis } from '../../definition.ts';
import { prepareTrendCycleInputs } from './inputs.ts';
import { trendCycleOptions } from './options.ts';
import { buildTrendCycleResult } from './result.ts';

export const trendCycle = defineAnalysis({
  id: 'trend-cycle',
  title: 'Trend and cycle',
  group: 'time-series',
  help: 'How far is a series from its trend? Splits it by a filter or by an unobserved-components model with bands. If the series has vintages, it also shows what the estimate was at the time.',
  references: [
    'Hodrick, R. J. and E. C. Prescott (1997). Postwar U.S. business cycles: an empirical investigation. Journal of Money, Credit and Banking 29, 1–16.',
    'Hamilton, J. D. (2018). Why you should never use the Hodrick-Prescott filter. Review of Economics and Statistics 100, 831–843.',
    'Baxter, M. and R. G. King (1999). Measuring business cycles. Review of Economics and Statistics 81, 575–593.',
    'Christiano, L. J. and T. J. Fitzgerald (2003). The band pass filter. International Economic Review 44, 435–465.',
    'Clark, P. K. (1987). The cyclical component of U.S. economic activity. Quarterly Journal of Economics 102, 797–814.',
  ],
  needs: { data: 'required', model: 'none' },
  options: trendCycleOptions,
  presets: [
    {
      id: 'output-gap',
      title: 'The US output gap, with bands',
      description: 'Real GDP since 1959 in an unobserved-components model.',
      data: ['example:us-quarterly'],
      options: { series: 'GDPC1', method: 'unobserved-components' },
    },
    {
      id: 'basel-credit-gap',
      title: 'The Basel credit gap',
      description:
        "Credit in per cent of the last year's GDP, less its one-sided Hodrick–Prescott trend with λ = 400,000. Commercial banks' business, consumer and property loans stand in for total credit to the private non-financial sector, so the gap is not the one that the BIS publishes.",
      data: ['example:us-quarterly'],
      options: {
        series: '100 * (BUSLOANS_R + CONSUMER_R + REALLN_R) / movav(GDPC1, 4)',
        method: 'one-sided-hodrick-prescott',
        lambda: 400_000,
      },
    },
    {
      id: 'real-time',
      title: 'The gap in real time, on simulated vintages',
      description:
        'The Hodrick–Prescott cycle of output per head in each vintage, against the latest. The revisions are simulated.',
      data: ['example:simulated-vintages'],
      options: { series: 'cumsum(dy)' },
    },
  ],
  prepare: (options, resources) => prepareTrendCycleInputs(options, resources.data()),
  run: buildTrendCycleResult,
});
