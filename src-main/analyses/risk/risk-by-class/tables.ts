import type { Cell, Table } from '../../../contract/result.ts';
import type { Equation } from '../../../econometrics/risk/classes/three-steps.ts';
import { chooseDecimals } from '../../../presentation/numbers.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { describeDesign } from '../../quantile/design-notes.ts';
import { formatLossSignNote } from '../signs.ts';
import type { ClassEstimates } from './estimates.ts';
import { intervalTitles } from './options.ts';
import type { RiskByClassInputs } from './inputs.ts';

export type MeasureName = 'valueAtRisk' | 'shortfall';

export function formatRiskMeasureTitle({ options }: RiskByClassInputs, name: MeasureName): string {
  return name === 'valueAtRisk'
    ? `${formatLevelPercent(options.tail)} value at risk`
    : `${formatLevelPercent(options.shortfallTail)} expected shortfall`;
}

export function formatClassHeading({ design }: RiskByClassInputs): string {
  return design.terms.map(({ name }) => name).join('/') || 'Class';
}

export function formatExposureCaveat({ options }: RiskByClassInputs): string {
  return options.exposure === undefined
    ? ''
    : ' The naive figure ignores that units were observed for only part of the period, which makes it lower.';
}

const formatDrawsNote = ({ options }: RiskByClassInputs): string =>
  `${options.draws.toLocaleString('en')} draws of the random weighted bootstrap, which takes the units to be independent`;

export function buildClassRiskTable(inputs: RiskByClassInputs, { classes }: ClassEstimates, name: MeasureName): Table {
  const { options, design } = inputs;
  const hasTwoStep = name === 'valueAtRisk';
  const labels = ['Three-step', 'Lower', 'Upper', 'Naive', 'Static', ...(hasTwoStep ? ['Two-step'] : [])];
  const decimals = chooseDecimals(classes.flatMap((each) => each[name].estimate ?? []));
  return {
    id: `${name === 'valueAtRisk' ? 'value-at-risk' : 'shortfall'}-by-class`,
    title: `The ${formatRiskMeasureTitle(inputs, name)} of one unit`,
    columns: [
      { label: formatClassHeading(inputs) },
      { label: 'Adjusted tail', format: 'percent' },
      ...labels.map((label) => ({ label, decimals })),
    ],
    rows: classes.map((each) => {
      const { adjustedTail, estimate, belowThreshold, lower, upper, naive, staticThreshold } = each[name];
      const estimateCell = { value: estimate, ...(belowThreshold && { mark: '†' }) };
      return [
        each.label,
        Math.min(1, adjustedTail ?? 1),
        estimateCell,
        lower,
        upper,
        naive,
        staticThreshold,
        ...(hasTwoStep ? [each.valueAtRisk.twoStep] : []),
      ];
    }),
    note: `${describeDesign(design)} ${formatLossSignNote(options)} They are in the units of ${options.loss}, for one unit over a full period: they do not add up to a portfolio's. The adjusted tail is the probability among the units with a loss. † It is more than the ${formatLevelPercent(options.share)} beyond the threshold, so the class's own losses are used, which the paper's theory does not cover. ${intervalTitles[options.intervals]} ${formatLevelPercent(options.confidence)} intervals from ${formatDrawsNote(inputs)}. Naive is read from the class's losses, if they are enough and no predictor is numeric. Static has one threshold for all classes.${hasTwoStep ? ' Two-step is a quantile regression at the adjusted tail.' : ''}${formatExposureCaveat(inputs)}`,
  };
}

export function buildClassDistributionTable(inputs: RiskByClassInputs, { classes }: ClassEstimates): Table {
  return {
    id: 'class-distributions',
    title: 'The law of each class',
    columns: [
      { label: formatClassHeading(inputs) },
      { label: 'Units', format: 'integer' },
      { label: 'With a loss', format: 'integer' },
      { label: 'Probability of a loss', format: 'percent' },
      { label: 'Threshold' },
      { label: 'Scale' },
      { label: 'Shape', decimals: 3 },
    ],
    rows: classes.map((each) => [
      each.label,
      each.units,
      each.losses,
      each.lossProbability,
      each.threshold,
      each.scale,
      each.shape,
    ]),
    note: `The counts are of units in the same categories. The probability is for a full period. Of the units with a loss, ${formatLevelPercent(inputs.options.share)} exceed the threshold; the scale and shape are those of the generalised Pareto law of their excesses. ${formatLossSignNote(inputs.options)}`,
  };
}

export function buildClassCoefficientTable(inputs: RiskByClassInputs, { coefficients }: ClassEstimates): Table {
  const { design, fit, options, portfolio } = inputs;
  const titles = {
    probability: 'Log odds of a loss',
    threshold: 'Log threshold',
    scale: 'Log scale',
    shape: coefficients.shape.length > 1 ? 'Log shape' : 'Shape',
  };
  const equations = (Object.keys(titles) as Equation[]).filter((equation) => coefficients[equation].length > 0);
  const buildCell = (equation: Equation, name: string): Cell => {
    const coefficient = coefficients[equation].find((each) => each.name === name);
    return coefficient ? { value: coefficient.estimate, standardError: coefficient.standardError } : null;
  };
  return {
    id: 'coefficients',
    title: 'Coefficients of the three steps',
    columns: [{ label: 'Predictor' }, ...equations.map((equation) => ({ label: titles[equation] }))],
    rows: design.names.map((name) => [name, ...equations.map((equation) => buildCell(equation, name))]),
    note: `${describeDesign(design)} A logit for a loss${options.exposure === undefined ? '' : `, its probability multiplied by ${options.exposure}`}; a quantile regression of the sizes of the ${portfolio.positive.length.toLocaleString('en')} losses${options.thresholdFit === 'log' ? ' in logarithms' : ''}; maximum likelihood on the ${fit.exceeding.length.toLocaleString('en')} above it. In brackets, standard errors from ${formatDrawsNote(inputs)}.`,
  };
}
