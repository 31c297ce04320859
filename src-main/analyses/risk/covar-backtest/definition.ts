import { range } from '../../../numerics/statistics.ts';
import { formatRowPeriod } from '../../../series/frame.ts';
import { defineAnalysis } from '../../definition.ts';
import { createOptionError } from '../../option-errors.ts';
import { covarReference, covarExampleData } from '../covar-options.ts';
import { checkTailCounts, prepareCovarPanel } from '../covar-panel.ts';
import { buildCovarBacktestResult } from './result.ts';
import { buildCovarBlockCacheKey, covarForecastTask } from './tasks.ts';
import { covarBacktestOptions, type BacktestPanel } from './options.ts';

const minForecastCount = 250;

export const covarBacktest = defineAnalysis({
  id: 'covar-backtest',
  title: 'CoVaR backtest',
  group: 'risk',
  help: 'Would these CoVaR forecasts have held, and which method is best? Makes one-day forecasts from a rolling window, then counts their exceedances and compares their scores on the days of distress.',
  references: [covarReference],
  needs: { data: 'required', model: 'none' },
  options: covarBacktestOptions,
  presets: [
    {
      id: 'two-banks',
      title: 'Four methods for two banks',
      description: 'Simulated returns: 1,500 forecasts, each from the 1,500 days before.',
      ...covarExampleData,
      options: {
        system: 'system',
        institutions: ['large_bank', 'regional_bank'],
        window: 1500,
        every: 100,
        refit: 'with-tails',
      },
    },
  ],
  listReferences: ({ datasets }) => ({ datasets }),
  prepare(options, context): BacktestPanel {
    const panel = prepareCovarPanel(options, context);
    const days = panel.calendar.periods.length;
    if (days >= options.window + minForecastCount)
      return { ...panel, warnings: [...panel.warnings, ...checkTailCounts(options, options.window)] };
    throw createOptionError(
      'window',
      'too-few-observations',
      `window=${options.window} requires at least ${options.window + minForecastCount} common returns, to leave ${minForecastCount} days to forecast; the sample has ${days}.`,
      'Shorten the window, or widen the sample.',
    );
  },
  estimateWorkload({ institutions, calendar }, { window, every, methods, refit }) {
    const dayCount = calendar.periods.length - window;
    const filterSeconds = (institutions.length + 1) * (refit === 'daily' ? dayCount : dayCount / every) * 1e-6 * window;
    return {
      optionPaths: ['every', 'window', 'methods'],
      cpuSeconds: filterSeconds + (dayCount / every) * institutions.length * methods.length * 2e-5 * window,
      isLongJob: true,
    };
  },
  tasks: [covarForecastTask],
  async run(panel, runner) {
    const { window, every } = panel.options;
    const blocks = range(0, Math.ceil((panel.calendar.periods.length - window) / every) - 1).map((block) => {
      const first = window + block * every;
      const day = formatRowPeriod(panel.calendar, first);
      return runner.perform(covarForecastTask, {
        key: `from ${day}`,
        input: { first },
        stage: `From ${day}`,
        getCacheKey: () => buildCovarBlockCacheKey(panel, first),
      });
    });
    return buildCovarBacktestResult(panel, await Promise.all(blocks));
  },
});
