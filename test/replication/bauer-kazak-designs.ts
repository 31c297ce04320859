import { testZeroMean } from '../../src-main/econometrics/evaluation/inference.ts';
import { createConditionalAbilityTest } from '../../src-main/econometrics/evaluation/confidence-set/conditional-ability.ts';
import {
  computeConfidenceSet,
  selectLossRows,
  listConfidenceSetMembers,
} from '../../src-main/econometrics/evaluation/confidence-set/confidence-set.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { mean, range } from '../../src-main/numerics/statistics.ts';

function simulateTwoRegimes(count: number, probability: number, random: Random) {
  const first = range(0, count - 1).map(() => random.uniform() < probability);
  return { first, rows: [true, false].map((requested) => range(0, count - 1).filter((t) => first[t] === requested)) };
}

/** Equation (7), with the loss difference's variance of 4 that the tables imply. Rejection rates at 5%. */
export function simulateTwoMethodRates(probability: number, delta: number, v: number, draws: number, count = 500) {
  const random = new Random(1, `${probability} ${delta} ${v}`);
  const rates = { first: 0, second: 0, wald: 0, waldAndWrongSign: 0 };
  for (let draw = 0; draw < draws; draw++) {
    const { first, rows } = simulateTwoRegimes(count, probability, random);
    const differences = random.normals(count).map((shock, t) => 2 * shock + (first[t] ? delta : -v * delta));
    const [one, two] = rows.map((each) => testZeroMean(selectLossRows([differences], each)[0], { lags: 0 })!);
    const wald =
      createConditionalAbilityTest([new Float64Array(count), differences], rows, { lags: 0 }, 'bartlett').test([0, 1])!
        .pValue < 0.05;
    rates.first += Number(one.pValue < 0.05) / draws;
    rates.second += Number(two.pValue < 0.05) / draws;
    rates.wald += Number(wald) / draws;
    rates.waldAndWrongSign += Number(wald && two.mean < 0) / draws;
  }
  return rates;
}

/** Equation (6): the mean size of the first regime's 95% set. */
export function simulateMeanSetSize(count: number, mu: number, draws: number, methods = 10) {
  const random = new Random(1, `${count} ${mu}`);
  const sizes = range(1, draws).map(() => {
    const { length } = simulateTwoRegimes(count, 0.5, random).rows[0];
    const losses = range(0, methods - 1).map((i) =>
      random.normals(length).map((shock) => shock - mu * (1 - (2 * i) / (methods - 1))),
    );
    return listConfidenceSetMembers(
      computeConfidenceSet(losses, { statistic: 'max', blockLength: 1, draws: 300 }, random),
      0.05,
    ).length;
  });
  return mean(sizes);
}
