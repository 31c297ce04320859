import { createLinearMap } from '../../src-main/econometrics/mcmc/adaptive/transport-map.ts';
import { MapProposer } from '../../src-main/econometrics/mcmc/gibbs/proposer.ts';
import { getFileValues } from '../../src-main/econometrics/dsge/estimation/parameter-space.ts';
import { Posterior } from '../../src-main/econometrics/dsge/estimation/posterior.ts';
import { readModel } from '../../src-main/econometrics/dsge/model/read-model.ts';
import { ReleasePosterior } from '../../src-main/econometrics/revisions/release/posterior.ts';
import { arrangeReleases } from '../../src-main/econometrics/revisions/release/releases.ts';
import { createReleaseChainFactory, findReleaseStart } from '../../src-main/econometrics/revisions/release/sampler.ts';
import { column, fromRows } from '../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { median, range } from '../../src-main/numerics/statistics.ts';
import { paperSpecification, maskUnpublished } from '../econometrics/revisions/release/small-model.ts';
import { readBundledRows, smetsWouters } from '../reference/dsge/cases.ts';
import { measureCpuMilliseconds, type Benchmark } from './harness.ts';

const lengths = { chainCount: 1, burnIn: 0, draws: 10, maxDraws: 10 };
const settings = { sampler: 'gibbs', step: 'exact', proposals: 1, lengths } as const;

/** Smets–Wouters on 160 quarters, with eight releases of four series and a missing value in the first. */
const benchmark: Benchmark = () => {
  const random = new Random(1);
  const model = readModel({ name: 'smets-wouters.mod', text: smetsWouters });
  const data = fromRows(readBundledRows().slice(42, 202));
  const revised = [0, 1, 2, 5].map((series) => {
    const releases = range(1, 8).map((v) => column(data, series).map((x) => x + 0.04 * (8 - v) * random.normal()));
    releases[0][40] = NaN;
    return { series, releases: maskUnpublished(releases) };
  });
  const arranged = arrangeReleases(data, revised, { unscored: 4, newestOnly: false });
  const posterior = new ReleasePosterior(model, arranged, paperSpecification);
  const values = getFileValues(model.estimation);
  const start = findReleaseStart(posterior, values, settings, 0, random);
  const gibbs = createReleaseChainFactory(posterior, start, settings)(start.points[0]);
  const proposer = new MapProposer(createLinearMap(start.shape), 'random-walk', 0.3);
  const plain = new Posterior(model, data);

  // Interleaved, so that changes in machine load affect both measurements equally.
  const turns = range(1, 25).map(() => ({
    sweep: measureCpuMilliseconds(() => gibbs.sweep(proposer, random), 15),
    plain: measureCpuMilliseconds(() => plain.logKernel(values), 30),
  }));
  const sweepCost = median(turns.map((turn) => turn.sweep / turn.plain));
  const name = 'Gibbs sweep at q = 8, four revised series, 160 quarters';
  return [
    { name, unit: 'ms', actual: median(turns.map(({ sweep }) => sweep)) },
    {
      name: 'Plain posterior evaluation, the same quarters',
      unit: 'ms',
      actual: median(turns.map((turn) => turn.plain)),
    },
    { name, unit: 'evaluations', actual: sweepCost },
  ];
};

export default benchmark;
