import { z } from 'zod';
import { choice, numericColumnName, option } from '../../../contract/options.ts';
import { volatilityEquations } from '../../../econometrics/risk/deviation-equations.ts';
import { datedByOption } from '../imported-forecasts.ts';
import { errorsOption, meanOption, newsOption } from '../options.ts';

const name = option(z.string().trim().min(1).max(60).optional(), 'Name', 'Its name in the results.');
const rolling = {
  name,
  window: option(z.int().min(100).default(1000), 'Window', 'The past days to which the model is fitted.'),
};
const parametric = {
  ...rolling,
  errors: errorsOption,
  mean: meanOption,
};
const decay = option(z.number().min(0.5).lt(1).default(0.94), 'Decay', "RiskMetrics' weight on the previous variance.");

const filterOptions = {
  ...rolling,
  filter: option(
    choice({ garch: 'GARCH', gjr: 'GJR', egarch: 'EGARCH', riskmetrics: 'RiskMetrics' }).default('garch'),
    'Filter',
    'The model of volatility.',
  ),
  decay,
};

export const riskModelOptions = z.discriminatedUnion('type', [
  option(
    z.strictObject({ type: z.literal('garch'), ...parametric }),
    'GARCH(1,1)',
    'Gains and losses raise volatility alike.',
  ),
  option(
    z.strictObject({ type: z.literal('gjr'), ...parametric }),
    'GJR',
    'GARCH in which losses and gains differ in effect.',
  ),
  option(
    z.strictObject({ type: z.literal('egarch'), ...parametric }),
    'EGARCH',
    'An asymmetric model of the log variance.',
  ),
  option(
    z.strictObject({ type: z.literal('sd-garch'), ...parametric }),
    'GARCH in the standard deviation',
    'It follows absolute returns, so one outlier moves it less.',
  ),
  option(
    z.strictObject({ type: z.literal('sd-gjr'), ...parametric }),
    'GJR in the standard deviation',
    'Losses and gains differ in effect, and a gain may lower volatility.',
  ),
  option(
    z.strictObject({
      type: z.literal('moving-laplace'),
      ...rolling,
      variance: option(choice({ garch: 'GARCH', gjr: 'GJR' }).default('garch'), 'Variance', 'The model of volatility.'),
    }),
    'GARCH with a moving skew',
    'Asymmetric Laplace errors, whose skew follows recent gains and losses.',
  ),
  option(
    z.strictObject({ type: z.literal('riskmetrics'), ...rolling, decay }),
    'RiskMetrics',
    'Exponentially weighted variance with normal errors.',
  ),
  option(
    z.strictObject({ type: z.literal('historical'), ...rolling }),
    'Historical simulation',
    "The tail of the window's own returns.",
  ),
  option(
    z.strictObject({ type: z.literal('filtered-historical'), ...filterOptions }),
    'Filtered historical simulation',
    "The tail of standardised returns, scaled to the next day's volatility.",
  ),
  option(
    z.strictObject({ type: z.literal('volatility-regression'), ...filterOptions }),
    'Quantile regression on volatility',
    'The value at risk is a fitted line in volatility, with no assumption about the distribution of the errors.',
  ),
  option(
    z.strictObject({
      type: z.literal('pareto-tail'),
      ...rolling,
      share: option(
        z.number().gt(0).max(0.5).default(0.1),
        'Share in the tail',
        'The share of the window to which the tail is fitted.',
      ),
    }),
    'GARCH with a Pareto tail',
    'A generalised Pareto distribution for the lowest GARCH residuals.',
  ),
  option(
    z.strictObject({
      type: z.literal('caviar'),
      ...rolling,
      news: newsOption,
      ratio: option(
        choice({
          'two-step': 'Constant, fitted after the value at risk',
          constant: 'Constant, fitted jointly',
          autoregressive: 'Autoregressive, fitted jointly',
        }).default('two-step'),
        'Shortfall ratio',
        'The ratio of expected shortfall to value at risk.',
      ),
    }),
    'CAViaR',
    'The value at risk follows its own past, with no assumption about the distribution of the errors.',
  ),
  option(
    z.strictObject({
      type: z.literal('columns'),
      name,
      valueAtRisk: option(numericColumnName, 'Value at risk', 'In the units of the returns.'),
      shortfall: option(numericColumnName.optional(), 'Expected shortfall', 'Needed for the joint score.'),
      sign: option(
        choice({ loss: 'Losses are positive', return: 'Losses are negative' }).default('loss'),
        'In these columns',
        'How the file gives a value at risk. The results may show it with either sign.',
      ),
      datedBy: datedByOption,
    }),
    'Forecasts from the file',
    "Ready-made forecasts, such as a bank's own.",
  ),
]);

export type RiskModelOptions = z.infer<typeof riskModelOptions>;

const newsNames = { symmetric: 'SAV', asymmetric: 'AS', shifted: 'AAV' };
const ratioNames = { 'two-step': '', constant: '-ES', autoregressive: '-AR' };

/** Returns `model.name`, or a default built from the model's type, settings and window. */
export function getRiskModelName(model: RiskModelOptions): string {
  if (model.name) return model.name;
  switch (model.type) {
    case 'columns':
      return model.valueAtRisk;
    case 'historical':
      return `HS ${model.window}`;
    case 'riskmetrics':
      return `RiskMetrics ${model.window}`;
    case 'filtered-historical':
    case 'volatility-regression':
      return `${model.type === 'filtered-historical' ? 'FHS' : 'QR'}-${model.filter === 'riskmetrics' ? 'RiskMetrics' : volatilityEquations[model.filter].title} ${model.window}`;
    case 'moving-laplace':
      return `${volatilityEquations[model.variance].title}-moving-laplace ${model.window}`;
    case 'caviar':
      return `CAViaR-${newsNames[model.news]}${ratioNames[model.ratio]} ${model.window}`;
    case 'pareto-tail':
      return `GARCH-Pareto ${model.window}`;
    default:
      return `${volatilityEquations[model.type].title}-${model.errors} ${model.window}`;
  }
}
