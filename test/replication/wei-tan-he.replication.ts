import { fitTailEffects } from '../../src-main/econometrics/quantile/structured/complier-effects.ts';
import { studentTQuantile } from '../../src-main/numerics/distributions/distributions.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { mean, range, variance } from '../../src-main/numerics/statistics.ts';
import {
  estimateEffects,
  paperRule,
  simulateCompliers,
  computeTrueQuantileEffect,
  computeTrueShortfallEffect,
} from '../econometrics/quantile/structured/complier-simulation.ts';
import { buildJtpaCall } from '../econometrics/quantile/structured/jtpa.ts';
import { runAnalysis } from '../support/analysis.ts';
import { hasShared } from '../support/shared.ts';
import { formatComparisonTable, type Comparison } from './harness.ts';

const [n, samples, draws, jtpaDraws] = [500, 1000, 30, 200];

const buildComparison = (name: string, published: number, actual: number, tolerance: number): Comparison => ({
  cell: name,
  published,
  actual,
  tolerance,
});

function replicateSimulation() {
  const runs = range(1, samples).map((sample) => {
    const random = new Random(1, `${sample}`);
    const data = simulateCompliers(n, random);
    const [low, half] = estimateEffects(data, [0.1, 0.5], paperRule).effects;
    const { bootstrap } = estimateEffects(data, [0.5], paperRule, draws, random);
    const deviation = variance(bootstrap.map(([{ shortfall }]) => shortfall));
    return { low, half, spread: deviation, naive: fitTailEffects(data, [0.5])[0].quantile!.effect };
  });
  const [low, half] = [runs.map((run) => run.low.shortfall), runs.map((run) => run.half.shortfall)];
  const computeQuantileBias = (values: number[]) => mean(values) - computeTrueQuantileEffect(0.5);
  const spreads = runs.map(({ spread: deviation }) => deviation);
  const critical = studentTQuantile(0.975, draws - 1);
  const covered = spreads.map((deviation, k) =>
    Number(Math.abs(half[k] - computeTrueShortfallEffect(0.5)) <= critical * deviation ** 0.5),
  );
  return formatComparisonTable([
    buildComparison(
      'α = 0.5, bias, quantile effect',
      -0.034,
      computeQuantileBias(runs.map((run) => run.half.quantile)),
      0.017,
    ),
    buildComparison('α = 0.5, bias, shortfall effect', -0.031, mean(half) - computeTrueShortfallEffect(0.5), 0.028),
    buildComparison('α = 0.5, variance, shortfall effect', 0.039, variance(half), 0.009),
    buildComparison(
      'α = 0.5, bias, as-treated quantile effect',
      -0.204,
      computeQuantileBias(runs.map((run) => run.naive)),
      0.01,
    ),
    buildComparison('α = 0.1, bias, shortfall effect', -0.047, mean(low) - computeTrueShortfallEffect(0.1), 0.067),
    buildComparison('α = 0.1, variance, shortfall effect', 0.247, variance(low), 0.05),
    buildComparison('α = 0.5, bootstrap variance, shortfall effect', 0.041, mean(spreads), 0.005),
    buildComparison('α = 0.5, coverage of the 95% interval', 0.953, mean(covered), 0.03),
  ]);
}

/** Table 4: the estimate and its standard error, for the quantile and then the shortfall, at 0.25 and then 0.5. */
const published = {
  men: {
    effects: [755, 588, 383, 408, 1663, 986, 921, 617],
    asTreated: [2510, 397, 1502, 211, 4420, 673, 2984, 358],
  },
  women: {
    effects: [657, 222, 633, 187, 1760, 606, 1086, 323],
    asTreated: [1013, 177, 792, 129, 2707, 427, 1633, 221],
  },
};

async function replicateApplication(sex: 'men' | 'women') {
  const { values } = await runAnalysis(
    'complier-effects',
    await buildJtpaCall(sex, { draws: sex === 'men' ? jtpaDraws : 0 }),
  );
  return (['effects', 'asTreated'] as const).flatMap((kind) =>
    [0, 1].flatMap((k) =>
      ['quantile', 'shortfall'].flatMap((measure, m) => {
        const [estimate, error] = published[sex][kind].slice(4 * k + 2 * m);
        const actual = values[kind][k][measure];
        const name = `${sex === 'men' ? 'Men' : 'Women'}, ${kind === 'effects' ? 'compliers' : 'as treated'}, ${measure} at ${values[kind][k].level}`;
        return [
          buildComparison(name, estimate, actual.estimate, kind === 'effects' ? 50 : 2),
          ...(actual.standardError
            ? [buildComparison(`${name}, standard error`, error, actual.standardError, Math.round(0.15 * error))]
            : []),
        ];
      }),
    ),
  );
}

export default async () => {
  if (!hasShared) return undefined;
  return `## Complier effects (Wei, Tan and He)

The paper's Table 1 is repeated with ${n} observations in each of ${samples.toLocaleString('en')} samples. The last two cells use ${draws} bootstrap
draws for each sample, where the paper has 1,000. They therefore use Student's t with ${draws - 1} degrees of freedom instead of
the normal distribution.

${replicateSimulation()}

The paper's Table 4 gives the effect of JTPA training on earnings, in dollars, and is repeated with the paper's
bandwidths. The standard errors for men come from ${jtpaDraws} draws. The estimates for compliers are close to the paper's but
not equal to them, and the cause of the difference is not known.

${formatComparisonTable([...(await replicateApplication('men')), ...(await replicateApplication('women'))], 1)}
`;
};
