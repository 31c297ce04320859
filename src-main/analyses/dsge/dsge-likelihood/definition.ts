import { z } from 'zod';
import type { Chart } from '../../../contract/chart.ts';
import { advanced, choice, option } from '../../../contract/options.ts';
import type { Table, Warning } from '../../../contract/result.ts';
import { Likelihood } from '../../../econometrics/dsge/estimation/likelihood.ts';
import {
  buildCalibration,
  getFileValues,
  ParameterSpace,
} from '../../../econometrics/dsge/estimation/parameter-space.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import { readModel } from '../../../econometrics/dsge/model/read-model.ts';
import { listIgnoredConstraintWarnings, requirePathsAvoidKinks } from '../../../econometrics/dsge/policy/kinks.ts';
import { listDsgeInputWarnings } from '../../../models/dsge/input-warnings.ts';
import { smetsWoutersReference } from '../../../models/dsge/references.ts';
import {
  getModelData,
  prepareSample,
  sampleOptions,
  formatLikelihoodSpan,
  type Sample,
} from '../../../models/dsge/sample.ts';
import { getDeclarationLabel } from '../../../models/dsge/symbols.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatList } from '../../../presentation/text.ts';
import { defineAnalysis } from '../../definition.ts';
import { buildIgnoredStatementsSection, buildModelMeansTable } from '../tables.ts';

const sources = { initial: 'initial values in estimated_params', assigned: 'values assigned in the file' } as const;

/** Undefined if the file has no priors; null if they rule these values out. */
function evaluatePrior(
  model: Model,
  values: Float64Array,
  logRestriction: number,
): { logPrior?: number | null; warnings: Warning[] } {
  if (!model.estimation.estimated.some(({ prior }) => prior)) return { warnings: [] };
  const space = new ParameterSpace(model);
  const excluded = space.findExcludedParameter(values);
  if (logRestriction === -Infinity) {
    const message = `${model.estimation.priorRestrictions?.file} rules these values out, so the prior density is zero.`;
    return { logPrior: null, warnings: [{ code: 'outside-prior', message }] };
  }
  if (!excluded) return { logPrior: space.logPrior(values) + logRestriction, warnings: [] };
  const bounds = [excluded.lower, excluded.upper].map((bound) => bound.toPrecision(4)).join(' to ');
  const message = `The value of ${excluded.name} is outside its bounds, ${bounds}, so the prior density is zero.`;
  return { logPrior: null, warnings: [{ code: 'outside-prior', message }] };
}

function listAmbiguityWarnings({ estimation }: Model, used: keyof typeof sources): Warning[] {
  const [initial, assigned] = [getFileValues(estimation, 'initial'), getFileValues(estimation, 'assigned')];
  const names = estimation.estimated
    .filter((_, i) => Math.abs(initial[i] - assigned[i]) > 1e-12 * Math.abs(initial[i]))
    .map(({ name }) => name);
  const message = `The file gives two different values to ${formatList(names, 5)}. The ${sources[used]} are used; the option "at" chooses.`;
  return names.length > 0 ? [{ code: 'two-values', message }] : [];
}

function buildDataCharts(model: Model, { frame }: Sample, means: Float64Array): Chart[] {
  return frame.columns.map(({ name, values }, j) => ({
    id: `observed-series/${name}`,
    title: getDeclarationLabel(model.variables[model.observed[j]]),
    subtitle: name,
    size: 'half',
    x: { frequency: frame.frequency },
    y: {},
    layers: [
      { kind: 'line', x: frame.periods, y: values, colour: 0 },
      { kind: 'rule', axis: 'y', at: means[j], dashed: true },
    ],
  }));
}

export const dsgeLikelihood = defineAnalysis({
  id: 'dsge-likelihood',
  title: 'Likelihood of a DSGE model',
  group: 'dsge',
  help:
    "Measures how well a Dynare model fits the data at the file's parameter values, using the Kalman filter and " +
    "the file's estimation options. Use it to check that model and data belong together before estimating.",
  references: [smetsWoutersReference],
  needs: { data: 'optional', model: 'required' },
  options: z.strictObject({
    ...sampleOptions,
    at: option(
      choice({ initial: 'Initial values in estimated_params', assigned: 'Values assigned in the file' }).default(
        'initial',
      ),
      'Parameter values',
      'Which to use for an estimated parameter that has both. With an estimation command, the initial value defaults to the prior mean.',
      advanced,
    ),
  }),
  presets: [
    {
      id: 'smets-wouters',
      title: 'Smets–Wouters at its published mode',
      description: "The authors' sample, 1966Q1 to 2004Q4, on the bundled data.",
      data: ['example:sw-observables'],
      model: 'example:smets-wouters',
      options: { from: '1965Q1', to: '2004Q4' },
    },
  ],
  prepare(options, inputs) {
    const model = readModel(inputs.model());
    const sample = prepareSample(model, getModelData(model, inputs), options);
    const values = getFileValues(model.estimation, options.at);
    const likelihood = new Likelihood(model, sample.data, { firstObservation: sample.firstObservation });
    const calibration = buildCalibration(model.estimation, values);
    const logLikelihood = likelihood.evaluate(calibration);
    requirePathsAvoidKinks({ model, sample, draws: [values] }, 0, [], 'unconstrained');
    return {
      model,
      sample,
      at: options.at,
      logLikelihood,
      means: likelihood.getObservedMeans(),
      ...evaluatePrior(model, values, likelihood.computeLogRestriction(calibration)),
    };
  },
  run({ model, sample, at, logLikelihood, logPrior, means, warnings }) {
    const span = formatLikelihoodSpan(model, sample);
    const hasPrior = typeof logPrior === 'number';
    const fit: Table = {
      id: 'likelihood',
      title: "Fit at the file's parameter values",
      columns: [{ label: 'Quantity' }, { label: 'Value', decimals: 6 }],
      rows: [
        ['Log likelihood', logLikelihood],
        ...(hasPrior
          ? [
              ['Log prior', logPrior],
              ['Log posterior kernel', logLikelihood + logPrior],
            ]
          : []),
      ],
      note: `${span}. Missing values are left out of their period's term.`,
    };
    const prior = hasPrior ? ` The log prior is ${formatNumber(logPrior, 'fixed', 3)}.` : '';
    return {
      summary: `The log likelihood is ${formatNumber(logLikelihood, 'fixed', 3)} over ${span}.${prior}`,
      values: { logLikelihood, logPrior },
      sections: [
        { title: 'Fit', items: [fit, buildModelMeansTable(model, sample, means, "the file's values")] },
        { title: 'Data', text: "The dashed line is the model's mean.", items: buildDataCharts(model, sample, means) },
        buildIgnoredStatementsSection(model),
      ],
      warnings: [
        ...listDsgeInputWarnings(model, sample, means),
        ...listIgnoredConstraintWarnings(model),
        ...warnings,
        ...listAmbiguityWarnings(model, at),
      ],
    };
  },
});
