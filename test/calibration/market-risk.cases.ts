import { catchAnalysisError } from '../../src-main/analyses/catch-analysis-error.ts';
import { computeStudentTailFactors } from '../../src-main/econometrics/quantile/har.ts';
import { computeCaviarStandardErrors } from '../../src-main/econometrics/risk/caviar-errors.ts';
import { fitCaviar } from '../../src-main/econometrics/risk/caviar.ts';
import { drawEncompassingStatistics } from '../../src-main/econometrics/risk/encompassing/bootstrap.ts';
import {
  computeRiskEncompassingTest,
  fitCombination,
} from '../../src-main/econometrics/risk/encompassing/combination.ts';
import { buildEncompassingProblem } from '../../src-main/econometrics/risk/encompassing/problem.ts';
import { errorDistributions } from '../../src-main/econometrics/risk/error-distributions.ts';
import { computeExactCoverageTests } from '../../src-main/econometrics/risk/exact-coverage.ts';
import { fitGarch } from '../../src-main/econometrics/risk/garch.ts';
import { varianceEquations } from '../../src-main/econometrics/risk/variance-equations.ts';
import { normalCriticalValue, normalQuantile } from '../../src-main/numerics/distributions/distributions.ts';
import type { Random } from '../../src-main/numerics/random/random.ts';
import { sum } from '../../src-main/numerics/statistics.ts';
import {
  applyCalibrationTest,
  simulateShortfallDesign,
  type Simulated,
} from '../econometrics/risk/encompassing-designs.ts';
import type { CalibrationCase, CalibrationFamily, Outcome } from './harness.ts';
import { drawStudent, excludesValue, simulateAutoregression, simulateGarch } from './tail-processes.ts';

function createCoverageCase([dayCount, tail]: readonly [number, number]): CalibrationCase {
  return {
    design: `${dayCount} days, ${100 * tail}% VaR`,
    alternative: 'twice the rate, 0.3 after an exceedance',
    nominal: { size: 0.05 },
    replicationCount: 1000,
    quickReplicationCount: dayCount === 250 && tail === 0.01 ? 400 : undefined,
    simulate(random, isAlternative) {
      // A correct value at risk has independent exceedances, whatever the process of the returns.
      let hit = 0;
      const hits = new Float64Array(dayCount).map(
        () => (hit = Number(random.uniform() < (isAlternative ? Math.max(2 * tail, 0.3 * hit) : tail))),
      );
      const { kupiec, independence, conditionalCoverage } = computeExactCoverageTests(hits, tail);
      return {
        "`risk-backtest`, Kupiec's test": kupiec.pValue,
        '`risk-backtest`, independence': independence?.pValue ?? 1,
        '`risk-backtest`, conditional coverage': conditionalCoverage?.pValue ?? 1,
      };
    },
  };
}

function isExcludedByStandardError(estimate: number, standardError: number | null | undefined, value: number) {
  return standardError ? Math.abs(estimate - value) > normalCriticalValue(0.95) * standardError : null;
}

function createGarchCase(dayCount: number): CalibrationCase {
  return {
    design: `${dayCount} days, GARCH`,
    alternative: 'mean 0.1, ω = 0.3, α = 0.01, β = 0.7',
    nominal: { coverage: 0.95 },
    replicationCount: 300,
    simulate(random, isAlternative) {
      const { returns } = simulateGarch(dayCount, () => drawStudent(random, 6));
      const estimates = fitGarch(returns, varianceEquations.garch, errorDistributions.normal).computeEstimates(0.95);
      const isExcluded = (parameter: string, value: number) => {
        const { interval } = estimates.find(({ name }) => name === parameter)!;
        return interval ? excludesValue({ lower: interval[0], upper: interval[1] }, value) : null;
      };
      return {
        '`garch`, mean': isExcluded('mean', isAlternative ? 0.1 : 0),
        '`garch`, ω': isExcluded('omega', isAlternative ? 0.3 : 0.03),
        '`garch`, α': isExcluded('alpha', isAlternative ? 0.01 : 0.07),
        '`garch`, β': isExcluded('beta', isAlternative ? 0.7 : 0.9),
      };
    },
  };
}

function createCaviarCase([dayCount, tail]: readonly [number, number]): CalibrationCase {
  const { quantile } = computeStudentTailFactors(tail, 6);
  return {
    design: `${dayCount} days, ${100 * tail}% CAViaR`,
    alternative: 'persistence 0.5, slope 0',
    nominal: { coverage: 0.95 },
    replicationCount: 200,
    simulate(random, isAlternative) {
      let scale = 1;
      const returns = new Float64Array(dayCount).map(() => {
        const value = scale * drawStudent(random, 6);
        scale = 0.04 + 0.87 * scale + 0.12 * Math.abs(value);
        return value;
      });
      const fit = fitCaviar(returns, { news: 'symmetric', ratio: 'two-step' }, tail);
      const errors = computeCaviarStandardErrors(returns, 'symmetric', fit, tail, 'scale');
      const isExcluded = (j: number, value: number) =>
        isExcludedByStandardError(fit.coefficients[j], errors?.[j], value);
      return {
        '`caviar`, persistence ± 1.96 standard errors': isExcluded(1, isAlternative ? 0.5 : 0.87),
        '`caviar`, slope ± 1.96 standard errors': isExcluded(2, isAlternative ? 0 : 0.12 * quantile),
      };
    },
  };
}

/** Outcomes sum the next `horizon` shocks about a persistent mean, number `trueIndex` of three. The forecasts are the first two. */
function simulateOverlapping(rowCount: number, horizon: number, random: Random, trueIndex: number) {
  const tail = 0.1;
  const levels = [0, 1, 2].map(() => simulateAutoregression(rowCount, 0.95, () => random.normal()));
  const shocks = random.normals(rowCount + horizon);
  const outcomes = levels[trueIndex].map(
    (level, t) => level + sum(shocks.subarray(t, t + horizon)) / Math.sqrt(horizon) - normalQuantile(tail),
  );
  const settings = { tail, horizon, intercept: true, instruments: 'lagged', lags: 0, density: 'kernel' } as const;
  return buildEncompassingProblem({ outcomes, valuesAtRisk: levels.slice(0, 2) }, settings);
}

function createEncompassingCase(
  design: string,
  simulateProblem: (random: Random, isAlternative: boolean) => ReturnType<typeof buildEncompassingProblem> | Simulated,
): CalibrationCase {
  return {
    design,
    alternative: 'the rival is right',
    nominal: { size: 0.05 },
    replicationCount: 400,
    simulate(random, isAlternative): Record<string, Outcome> {
      const problem = simulateProblem(random, isAlternative);
      const name = problem.shortfall ? '`shortfall-encompassing`' : '`var-encompassing`';
      const fit = catchAnalysisError(() => fitCombination(problem, random));
      if (!fit) return { [name]: null };
      const [draw] = drawEncompassingStatistics(problem, 0, 1, random);
      return {
        [name]: { statistic: computeRiskEncompassingTest(problem, fit, 0).statistic, draw },
        ...('rivals' in problem && { [`${name}, calibration test`]: applyCalibrationTest(problem, fit, random) }),
      };
    },
  };
}

const overidentificationCase: CalibrationCase = {
  design: '160 quarters, h = 1, overidentified',
  alternative: 'no combination is right',
  nominal: { size: 0.05 },
  replicationCount: 400,
  simulate(random, isAlternative) {
    const fit = catchAnalysisError(() =>
      fitCombination(simulateOverlapping(160, 1, random, isAlternative ? 2 : 0), random),
    );
    return { '`var-encompassing`, J test': fit?.overidentification?.pValue ?? null };
  },
};

function simulateValueAtRiskRivals(random: Random, isAlternative: boolean): Simulated {
  const choices = { share: Number(isAlternative), errors: 't', density: 'kernel', tail: 0.05 } as const;
  const problem = simulateShortfallDesign(1000, random, choices);
  return { ...problem, shortfall: undefined, rivals: { ...problem.rivals, shortfalls: undefined } };
}

export default {
  title: 'Market risk',
  description: `The GARCH process has α = 0.07, β = 0.9 and Student's t shocks with 6 degrees of freedom. The returns for CAViaR have
the same shocks, and their scale follows an absolute-value recursion. The daily encompassing designs are Liu's, which
compare GJR with GARCH under t(4) shocks. The quarterly designs forecast the 10% quantile of a sum of h shocks. The size
of the encompassing tests is measured by warp-speed Monte Carlo. \`caviar\` reports standard errors, but no test or
interval, and it [omits them in shorter samples](risk-backtest.md#one-fit).`,
  cases: [
    ...(
      [
        [250, 0.01],
        [250, 0.025],
        [1000, 0.01],
        [1000, 0.025],
      ] as const
    ).map(createCoverageCase),
    ...[1000, 2500].map(createGarchCase),
    createCaviarCase([2500, 0.025]),
    createEncompassingCase('1000 days, 5% VaR', simulateValueAtRiskRivals),
    createEncompassingCase('1500 days, 2.5% ES', (random, isAlternative) =>
      simulateShortfallDesign(1500, random, { share: Number(isAlternative), errors: 't' }),
    ),
    ...[1, 4].map((horizon) =>
      createEncompassingCase(`160 quarters, h = ${horizon}`, (random, isAlternative) =>
        simulateOverlapping(160, horizon, random, Number(isAlternative)),
      ),
    ),
    overidentificationCase,
  ],
} satisfies CalibrationFamily;
