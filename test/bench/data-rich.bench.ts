import { usIndicators, usTransforms } from '../../src-main/analyses/dsge/data-rich-dsge/us-indicators.ts';
import {
  listIndicatorNames,
  createIndicatorSample,
  readIndicatorMapping,
} from '../../src-main/models/data-rich/mapping.ts';
import { loadExampleDataset } from '../../src-main/application/import/examples.ts';
import { createChainFactory } from '../../src-main/econometrics/dsge/data-rich/chain.ts';
import { EquationLayout } from '../../src-main/econometrics/dsge/data-rich/layout.ts';
import {
  createDataRichSpecification,
  type DataRichSpecification,
} from '../../src-main/econometrics/dsge/data-rich/specification.ts';
import {
  buildIndicatorPriors,
  createInitialEquations,
} from '../../src-main/econometrics/dsge/data-rich/indicator-priors.ts';
import { DataRichSampler } from '../../src-main/econometrics/dsge/data-rich/sampler.ts';
import { getFileValues } from '../../src-main/econometrics/dsge/estimation/parameter-space.ts';
import { Posterior } from '../../src-main/econometrics/dsge/estimation/posterior.ts';
import { readModel } from '../../src-main/econometrics/dsge/model/read-model.ts';
import { HamiltonianProposer, leapfrogStepCount } from '../../src-main/econometrics/mcmc/gibbs/hamiltonian.ts';
import {
  fromRows,
  identity,
  row,
  sliceRows,
  transpose,
  type Matrix,
} from '../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { median, range, standardDeviation } from '../../src-main/numerics/statistics.ts';
import { listNumericNames } from '../../src-main/series/frame.ts';
import { joinFrames } from '../../src-main/series/join.ts';
import { prepareSeries, type Preparation } from '../../src-main/series/transform.ts';
import { smetsWoutersSample } from '../reference/dsge/cases.ts';
import { measureCpuMilliseconds, type Benchmark } from './harness.ts';

const random = new Random(1);

/** Each indicator `copies` times, all but the first with noise added. A copy's name is its original's row. */
function replicateSeries(design: DataRichSpecification, series: Matrix, copies: number) {
  const getConceptRows = (concept?: number) =>
    range(1, copies).flatMap(() => design.indicators.flatMap((each, i) => (each.concept === concept ? [`${i}`] : [])));
  const core = design.concepts.map((concept) => ({ concept, names: getConceptRows(concept) }));
  const larger = createDataRichSpecification(design.model, core, getConceptRows(undefined));
  const rows = listIndicatorNames(larger).map((name, i, names) => {
    const original = row(series, Number(name));
    const noise = names.indexOf(name) === i ? 0 : 0.5 * standardDeviation(original);
    return original.map((value) => value + noise * random.normal());
  });
  return { design: larger, series: fromRows(rows) };
}

/** The steps are so short that every proposal is solved and filtered. */
function createSweep({ space }: Posterior, { design, series }: { design: DataRichSpecification; series: Matrix }) {
  const sampler = new DataRichSampler(design, space, series);
  const solved = sampler.structure.solve(space.toFree(getFileValues(design.model.estimation)))!;
  const priors = buildIndicatorPriors(design, series, solved.dynamics);
  const equations = new EquationLayout(design, priors).encode(createInitialEquations(priors));
  const chain = createChainFactory(sampler, priors)(Float64Array.of(...solved.point, ...equations));
  const proposer = new HamiltonianProposer(identity(solved.point.length), 0.001);
  return () => chain.sweep(proposer, random);
}

const benchmark: Benchmark = async () => {
  const model = readModel({ name: 'smets-wouters.mod', text: smetsWoutersSample });
  const data = joinFrames(
    await Promise.all(['example:sw-observables', 'example:us-quarterly'].map(loadExampleDataset)),
  );
  const design = readIndicatorMapping(model, { ...usIndicators, observables: {} }, listNumericNames(data));
  const sample = { from: '1965Q1', to: '2004Q4', transforms: usTransforms } as Preparation;
  const { series } = createIndicatorSample(design, prepareSeries(data, listIndicatorNames(design), sample));
  const posterior = new Posterior(model, transpose(sliceRows(series, 0, model.observed.length)));
  const values = getFileValues(model.estimation);
  // One gap rules out the shortcut for models with as many shocks as series, which indicators with errors never have.
  const ragged = transpose(sliceRows(series, 0, model.observed.length));
  ragged.data[ragged.data.length - 1] = NaN;
  const filtering = new Posterior(model, ragged);
  const work = [
    () => posterior.logKernel(values),
    () => filtering.logKernel(values),
    ...[1, 5, 10].map((copies) => createSweep(posterior, replicateSeries(design, series, copies))),
  ];
  // Interleaved, so that changes in machine load affect all measurements equally.
  const rounds = range(1, 25).map(() => work.map((each) => measureCpuMilliseconds(each, 25)));
  const [plain, filtered, small, middle, large] = work.map((_, i) => median(rounds.map((round) => round[i])));
  const sweep = { name: 'Data-rich sweep, 28 indicators, 160 quarters', actual: small };
  return [
    { ...sweep, unit: 'ms' },
    { ...sweep, unit: 'evaluations for each gradient', actual: small / plain / leapfrogStepCount },
    { ...sweep, unit: 'evaluations by the filter', actual: small / filtered },
    {
      name: 'Data-rich sweep, 140 indicators',
      unit: 'ms',
      actual: middle,
      target: { max: Number((5 * small).toFixed(2)) },
    },
    {
      name: 'Data-rich sweep, 280 indicators',
      unit: 'ms',
      actual: large,
      target: { max: Number((10 * small).toFixed(2)) },
    },
  ];
};

export default benchmark;
