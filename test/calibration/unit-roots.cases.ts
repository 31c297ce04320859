import { rejectsUnitRoot } from '../../src-main/analyses/regression/unit-root-test/verdict.ts';
import type { Random } from '../../src-main/numerics/random/random.ts';
import { createTestFrame } from '../support/frames.ts';
import { createAnalysisRunner } from './analysis-runner.ts';
import { simulateAutoregression } from './forecast-designs.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';

const nominal = { size: 0.05 };

function simulateIntegrated(n: number, drift: number, random: Random) {
  let level = 0;
  return simulateAutoregression(n, 0.3, random).map((change) => (level += drift + change));
}

function createUnitRootCases([n, drift]: number[]): CalibrationCase[] {
  const runTests = createAnalysisRunner('unit-root-test', { series: 'y' });
  const root = n > 100 ? 0.8 : 0.5;
  const simulateTests = async (isIntegrated: boolean, random: Random) => {
    const y = isIntegrated
      ? simulateIntegrated(n, drift, random)
      : simulateAutoregression(n, root, random).map((value, t) => value + drift * t);
    const { values } = await runTests(createTestFrame({ y }), random);
    return values.subsample ?? values;
  };
  return [
    {
      design: `n = ${n}, unit root, drift ${drift}`,
      alternative: `root ${root}`,
      nominal,
      replicationCount: 1000,
      ...(n === 80 && drift === 0 && { quickReplicationCount: 200 }),
      async simulate(random, isAlternative) {
        const tests = await simulateTests(!isAlternative, random);
        return {
          '`unit-root-test`, ADF': tests.adf.pValue,
          '`unit-root-test`, DF-GLS': tests.dfGls.pValue,
          '`unit-root-test`, Phillips–Perron': tests.phillipsPerron.pValue,
          '`unit-root-test`, the verdict on a unit root': rejectsUnitRoot(tests),
        };
      },
    },
    {
      design: `n = ${n}, root ${root}, trend ${drift}`,
      alternative: 'a unit root',
      nominal,
      replicationCount: 1000,
      simulate: async (random, isAlternative) => ({
        '`unit-root-test`, KPSS': (await simulateTests(isAlternative, random)).kpss.pValue,
      }),
    },
  ];
}

function createCointegrationCase([n, seriesCount, drift]: number[]): CalibrationCase {
  const series = ['a', 'b', 'c', 'd'].slice(0, seriesCount);
  const runTests = createAnalysisRunner('cointegration', { series });
  return {
    design: `n = ${n}, ${seriesCount} series, drift ${drift}`,
    alternative: 'one relation, with root 0.3',
    nominal,
    replicationCount: 800,
    async simulate(random, isAlternative) {
      const columns = series.map(() => simulateIntegrated(n, drift, random));
      if (isAlternative) columns[0] = simulateAutoregression(n, 0.3, random).map((error, t) => error + columns[1][t]);
      const { values } = await runTests(
        createTestFrame(Object.fromEntries(series.map((name, i) => [name, columns[i]]))),
        random,
      );
      return {
        '`cointegration`, trace': values.johansen[0].trace.pValue,
        '`cointegration`, maximum eigenvalue': values.johansen[0].maxEigenvalue.pValue,
        '`cointegration`, Engle–Granger': values.engleGranger.pValue,
      };
    },
  };
}

export default {
  title: 'Unit roots and cointegration',
  description:
    "The changes of an integrated series are an AR(1) with root 0.3, variance 1 and Student's t shocks with six degrees of freedom. Lags and deterministic terms are chosen in each sample, as they are by default.",
  cases: [
    ...[
      [40, 0],
      [80, 0],
      [80, 0.8],
      [160, 0],
      [160, 0.8],
    ].flatMap(createUnitRootCases),
    ...[
      [40, 2, 0],
      [80, 3, 0.8],
      [160, 2, 0.8],
      [160, 4, 0],
    ].map(createCointegrationCase),
  ],
} satisfies CalibrationFamily;
