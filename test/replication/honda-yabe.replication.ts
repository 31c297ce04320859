import {
  buildCoxDesign,
  computeCoxEffect,
  indexVariable,
} from '../../src-main/econometrics/quantile/structured/cox-design.ts';
import { refitCox } from '../../src-main/econometrics/quantile/structured/cox-refit.ts';
import { listGroupMembers } from '../../src-main/numerics/optimization/group-penalty.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { mean, standardDeviation } from '../../src-main/numerics/statistics.ts';
import { runPeer } from '../bench/peers.ts';
import { measureSelectionRates } from '../econometrics/quantile/structured/cox-simulation.ts';
import { formatComparisonTable } from './harness.ts';

const draws = 400;

function replicateSimulation() {
  const design = { model: 'index', n: 300, p: 50 } as const;
  const rate = measureSelectionRates(design, { penalty: 'lasso', criterion: 'aic' }, draws, new Random(1));
  return formatComparisonTable([
    { cell: 'Correct, X1–X2 constant', published: 0.999, actual: rate('simple', 1, 2), tolerance: 0.01 },
    { cell: 'False positives, X1–X2 varying', published: 0.035, actual: rate('flexible', 1, 2), tolerance: 0.03 },
    { cell: 'Correct, X3–X4 varying', published: 0.972, actual: rate('flexible', 3, 4), tolerance: 0.035 },
    { cell: 'False positives, X5–X8 constant', published: 0.134, actual: rate('simple', 5, 8), tolerance: 0.04 },
    { cell: 'False positives, X9–X50 constant', published: 0.138, actual: rate('simple', 9, 50), tolerance: 0.025 },
    { cell: 'False positives, X9–X50 varying', published: 0.03, actual: rate('flexible', 9, 50), tolerance: 0.01 },
    { cell: 'False positives, X5–X8 varying', published: 0.048, actual: rate('flexible', 5, 8), tolerance: 0.02 },
  ]);
}

/** The data come with R's survival package, and are not ours to pass on. */
function replicateBreastCancer() {
  const data = runPeer('Rscript', ['-e', 'cat(jsonlite::toJSON(as.list(survival::gbsg)), "\\n")']);
  if (!data) return 'Not run, as R is not installed.';
  const getColumn = (name: string) => Float64Array.from(data[name]);
  const standardiseValues = (values: Float64Array) => {
    const [centre, deviation] = [mean(values), standardDeviation(values)];
    return values.map((value) => (value - centre) / deviation);
  };
  const table: [name: string, values: Float64Array, constant: number, norm: number][] = [
    ['Grade II', getColumn('grade').map((grade) => Number(grade === 2)), 0.613, 0.273],
    ['Grade III', getColumn('grade').map((grade) => Number(grade === 3)), 0.724, 0.354],
    ['Hormonal therapy', getColumn('hormon'), 0.437, 0.195],
    ['Menopause', getColumn('meno'), 3.311, 6.789],
    ['Tumour size', standardiseValues(getColumn('size')), 0.12, 0.055],
    ['Positive nodes', standardiseValues(getColumn('nodes')), 0.264, 0.068],
    ['Progesterone receptor', standardiseValues(getColumn('pgr')), 0.412, 0.246],
    ['Oestrogen receptor', standardiseValues(getColumn('er')), 0.158, 0.177],
  ];
  const design = buildCoxDesign(
    { stop: getColumn('rfstime'), event: getColumn('status') },
    { predictors: table.map(([, values]) => values), index: getColumn('age') },
    { model: 'index', basisSize: 4, map: 'normal', centre: false },
  );
  const fit = refitCox(design.risk, design.regressors, listGroupMembers(design.blocks), 'efron');
  if (!fit.converged) throw new Error('The fit has not converged.');
  const getEffect = (variable: number) => computeCoxEffect(design, variable, fit.coefficients);
  const cells = table.flatMap(([name, , constant, norm], j) => [
    { cell: `${name}, size of the constant part`, published: constant, actual: Math.abs(getEffect(j).constant) },
    { cell: `${name}, norm of the varying part`, published: norm, actual: getEffect(j).varyingNorm },
  ]);
  const age = { cell: 'Age, norm', published: 6.399, actual: getEffect(indexVariable).varyingNorm };
  return formatComparisonTable([age, ...cells].map((cell) => ({ ...cell, tolerance: 0.002 })));
}

export default () => `## Varying-coefficient Cox models (Honda and Yabe 2017)

The paper's Table 1 gives selection rates for the index model with 300 subjects and 50 predictors, using the group Lasso
and AIC. Hindcast's rates come from ${draws} draws. It makes each group orthonormal and gives it a weight of 1; the paper
does not state its choice. The predictors are not centred, as in the paper.

${replicateSimulation()}

The paper's Table 5 fits the unpenalised index model to the 686 women of the German Breast Cancer Study Group
(\`survival::gbsg\`).

${replicateBreastCancer()}
`;
