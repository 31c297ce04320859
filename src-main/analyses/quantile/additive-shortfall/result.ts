import { predictAdditive, type AdditiveFit } from '../../../econometrics/quantile/structured/additive-basis.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { maxPanelCount } from '../charts.ts';
import { getDroppedRowWarnings } from '../design-notes.ts';
import { buildSampleFrame } from '../sample-rows.ts';
import { buildComponentChart, buildTuningCharts } from './charts.ts';
import { computeAdditiveComponents, describeAdditiveTail, type AdditiveComponent } from './components.ts';
import type { AdditiveInput } from './inputs.ts';
import { buildSelectedPredictorTable } from './tables.ts';
import type { AdditiveModel } from './tasks.ts';
import { getAdditiveTailWarnings, getAdditiveSelectionWarnings } from './warnings.ts';

function formatSummary(input: AdditiveInput, components: readonly AdditiveComponent[]): string {
  const names = components.filter(({ shortfall }) => shortfall).map(({ name }) => name);
  const opening = `Of ${formatCount(input.basis.names.length, 'predictor')},`;
  if (names.length === 0) return `${opening} none is selected for ${describeAdditiveTail(input)}.`;
  return `${opening} ${names.length} ${names.length === 1 ? 'is' : 'are'} selected for ${describeAdditiveTail(input)}: ${formatList(names, 8)}${names.length > 1 ? ', in order of size' : ''}.`;
}

/** For every row of the sample that has the selected predictors, with or without a response. */
function predictAllRows({ basis, allRowPredictors: all, sign }: AdditiveInput, fit: AdditiveFit): Float64Array {
  return predictAdditive(basis, fit, all).map((value) => sign * value);
}

export function buildAdditiveResult(input: AdditiveInput, model: AdditiveModel): AnalysisOutput {
  const { table, basis, sign, options } = input;
  const { quantile, shortfall } = model;
  const [{ lambdas, errors, best }] = model.selections;
  const components = computeAdditiveComponents(input, model);
  const panels = components.filter((component) => component.shortfall ?? component.quantile).slice(0, maxPanelCount);
  const buildStageValues = (fit: AdditiveFit, lambda: number): object => ({
    selected: fit.selected.map((j) => basis.names[j]),
    intercept: sign * fit.coefficients[0],
    lambda,
  });
  const componentNote = `Each component averages zero over the sample. Bands are pointwise, robust to heteroskedasticity${shortfall.degreesOfFreedom === undefined ? '' : ' and serial dependence'}, and ignore both the selection and the bias of the splines. Grey dots mark each twentieth of the data.`;
  return {
    summary: formatSummary(input, components),
    values: {
      observations: table.y.length,
      basisSize: basis.basisSize,
      quantile: buildStageValues(quantile, quantile.lambda),
      shortfall: buildStageValues(shortfall, lambdas[best]),
      components,
      crossValidation: { lambdas, errors },
    },
    sections: [
      { title: 'Selection', items: [buildSelectedPredictorTable(input, model, components)] },
      {
        title: 'Components',
        ...(panels.length > 0 && { text: componentNote }),
        items: panels.map((component) => buildComponentChart(input, component)),
      },
      { title: 'Penalty path', items: buildTuningCharts(input, model) },
    ],
    warnings: [
      ...getAdditiveTailWarnings(input, model),
      ...getAdditiveSelectionWarnings(input, model),
      ...getDroppedRowWarnings(table),
    ],
    outputs: {
      predictions: buildSampleFrame(table, [
        {
          name: 'quantile',
          description: `Where the tail of ${options.response} ends`,
          values: predictAllRows(input, quantile),
        },
        {
          name: 'shortfall',
          description: `Prediction of ${describeAdditiveTail(input)}`,
          values: predictAllRows(input, shortfall),
        },
      ]),
    },
  };
}
