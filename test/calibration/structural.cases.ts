import type { Random } from '../../src-main/numerics/random/random.ts';
import {
  computeTrueResponse,
  simulateStructuralVar,
  type StructuralDesign,
} from '../econometrics/var/simulate-structural.ts';
import { createTestFrame } from '../support/frames.ts';
import { createAnalysisRunner } from './analysis-runner.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';

const periodCount = 160;
const horizons = [1, 6];

interface CoverageDesign {
  readonly root: number;
  /** The loading of the instrument on the shock, beside a standard normal error. */
  readonly loading?: number;
  readonly hasOutlier?: boolean;
  readonly procedures: readonly (keyof typeof procedures)[];
  readonly quickReplicationCount?: number;
}

const model = { type: 'var', series: ['x', 'y'], lags: 2 };
const periods = Math.max(...horizons) + 1;
const createVarRunner = (identification: object, options = {}) =>
  createAnalysisRunner('impulse-response', {
    model,
    identification: { ...identification, draws: 200 },
    periods,
    ...options,
  });
const createProjectionRunner = (options: object) =>
  createAnalysisRunner('local-projection', { targets: ['y'], shock: 'x', lags: 2, periods, ...options });

const procedures = {
  '`impulse-response`, Cholesky': createVarRunner({ type: 'cholesky' }),
  '`impulse-response`, long-run': createVarRunner({ type: 'long-run' }),
  '`impulse-response`, instrument': createVarRunner({ type: 'instrument', instrument: 'z', series: 'x' }),
  '`local-projection`': createProjectionRunner({}),
  '`local-projection`, instrument': createProjectionRunner({ instrument: 'z' }),
};

function simulateSample(structure: StructuralDesign, { loading = 1, hasOutlier }: CoverageDesign, random: Random) {
  const {
    series: [x, y],
    shocks,
  } = simulateStructuralVar(structure, periodCount, random, (drawn, t) => {
    const scale = hasOutlier && (t === 140 || t === 141) ? 15 : 1;
    drawn.forEach((value, i) => (drawn[i] = scale * value));
  });
  return createTestFrame({ x, y, z: shocks[0].map((shock) => loading * shock + random.normal()) });
}

function createCoverageCase(design: CoverageDesign): CalibrationCase {
  const { root, loading, hasOutlier, quickReplicationCount } = design;
  // Without an instrument both matrices are triangular, so the Cholesky and long-run schemes identify the same shock.
  const structure = {
    transition: [
      [root, 0],
      [0.5, 0.5],
    ],
    impact: [
      [1, loading ? 0.5 : 0],
      [0.5, 1],
    ],
  };
  const shift = loading && loading < 0.5 ? 2 : 1;
  return {
    design: `root ${root}${loading ? `, instrument loading ${loading}` : ''}${hasOutlier ? ', two extreme periods' : ''}`,
    alternative: `the response less ${shift}`,
    nominal: { coverage: 0.9 },
    replicationCount: 200,
    quickReplicationCount,
    async simulate(random, isAlternative) {
      const data = simulateSample(structure, design, random);
      const outcomes: Record<string, boolean> = {};
      for (const procedure of design.procedures) {
        const { lower90, upper90 } = (await procedures[procedure](data, random)).values;
        for (const horizon of horizons) {
          const value = computeTrueResponse(structure, 0, 1, horizon) - (isAlternative ? shift : 0);
          outcomes[`${procedure}, horizon ${horizon}`] =
            value < (lower90.x.y[horizon] ?? -Infinity) || value > (upper90.x.y[horizon] ?? Infinity);
        }
      }
      return outcomes;
    },
  };
}

const recursive = ['`impulse-response`, Cholesky', '`local-projection`'] as const;
const instrumented = ['`impulse-response`, instrument', '`local-projection`, instrument'] as const;

const family: CalibrationFamily = {
  title: 'Bands of impulse responses',
  description: `The data are ${periodCount} quarters from a VAR(1) in x and y, in which x has the stated root. The VAR is estimated with two lags
and 200 draws, and otherwise with the default options. The rows give the coverage of the 90% band for the response of y
to the shock to x. The instrument is that shock times a loading, plus standard normal noise. A loading of 1 gives a
first-stage F near 100, and a loading of 0.2 gives an F near 6. An unbounded band counts as covering the true response.
In the extreme periods, the shocks are 15 times as large.`,
  cases: [
    createCoverageCase({ root: 0.5, procedures: [...recursive, '`impulse-response`, long-run'] }),
    createCoverageCase({ root: 0.95, procedures: recursive }),
    createCoverageCase({ root: 0.8, hasOutlier: true, procedures: recursive }),
    createCoverageCase({ root: 0.8, loading: 1, procedures: instrumented }),
    createCoverageCase({ root: 0.8, loading: 0.2, procedures: instrumented }),
    createCoverageCase({ root: 0.9, procedures: ['`local-projection`'], quickReplicationCount: 200 }),
  ],
};

export default family;
