import type { Table } from '../../../contract/result.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatCount } from '../../../presentation/text.ts';
import { describeDesign } from '../design-notes.ts';
import { type AdditiveComponent, getMeasureName, describeAdditiveTail } from './components.ts';
import type { AdditiveInput } from './inputs.ts';
import type { AdditiveModel } from './tasks.ts';

export function buildSelectedPredictorTable(
  input: AdditiveInput,
  model: AdditiveModel,
  components: readonly AdditiveComponent[],
): Table {
  const { options, table, basis, sign, hasContiguousFolds: contiguous } = input;
  const { quantile, shortfall, selections } = model;
  const [{ lambdas, best }] = selections;
  const hasRepeatedFolds = selections.length > 1;
  return {
    id: 'selected-predictors',
    title: 'Selected predictors',
    columns: [
      { label: 'Predictor' },
      { label: 'Quantile' },
      { label: getMeasureName(input) },
      { label: 'Selected in', format: 'percent', decimals: 0 },
    ],
    rows: [
      ['(Intercept)', sign * quantile.coefficients[0], sign * shortfall.coefficients[0], null],
      ...components.map((component) => [
        component.name,
        component.quantileSize,
        component.shortfallSize,
        hasRepeatedFolds ? component.frequency : null,
      ]),
    ],
    note:
      `${describeDesign(table)} The model is for ${describeAdditiveTail(input)}, with about ${Math.round(table.y.length * options.tau)} rows in the tail. ` +
      `Each predictor's entry is the root mean square of its component after the refit; a dash means not selected. ${formatCount(basis.names.length, 'candidate')}, with ${basis.basisSize} quadratic splines each. ` +
      `Quantile: group Lasso, λ = ${formatNumber(quantile.lambda)} from ${formatCount(options.draws, 'draw')}. ${getMeasureName(input)}: group ${options.penalty === 'scad' ? 'SCAD' : 'Lasso'}, λ = ${formatNumber(lambdas[best])} from ${options.folds} ${contiguous ? 'contiguous' : 'random'} folds.` +
      (hasRepeatedFolds
        ? ` The last column is the share of ${selections.length} draws of the folds that select the predictor.`
        : ''),
  };
}
