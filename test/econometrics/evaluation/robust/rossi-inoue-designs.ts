/** The simulations of Rossi and Inoue (2011), section 3. */
import { computeUpperCriticalValue } from '../../../../src-main/econometrics/evaluation/robust/step-down.ts';
import {
  drawWindowLimits,
  type LimitProcess,
} from '../../../../src-main/econometrics/evaluation/robust/window-limits.ts';
import { listTrimmedWindows } from '../../../../src-main/econometrics/evaluation/robust/window-statistics.ts';
import { sweepWindows, type Sweep } from '../../../../src-main/econometrics/evaluation/robust/window-sweep.ts';
import { fromColumns } from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean } from '../../../../src-main/numerics/statistics.ts';

export interface CriticalValues {
  sup: number;
  average: number;
}

export function simulateRossiInoueCriticalValues(
  process: LimitProcess,
  dimension: number,
  paths: number,
  { level = 0.05, trimming = 0.15 } = {},
): CriticalValues {
  const { sup, average } = drawWindowLimits(
    { process, dimension, shares: [trimming, 1 - trimming] },
    paths,
    new Random(1, process),
  );
  return { sup: computeUpperCriticalValue(sup, level), average: computeUpperCriticalValue(average, level) };
}

export interface RossiInoueCell {
  /** The paper's DGP 1, 2 or 3; or `rational`, a forecast without estimation whose errors are white noise. */
  design: 1 | 2 | 3 | 'rational';
  rows: number;
  /** τ, the date of the break. With 0 the null holds. */
  breakDate: number;
}

function simulateSample(
  { design, rows, breakDate }: RossiInoueCell,
  random: Random,
): Pick<Sweep, 'y' | 'models' | 'test'> {
  const [x, z, errors] = [0, 1, 2].map(() => random.normals(rows));
  if (design === 'rational') return { y: x.map((value, t) => value + errors[t]), models: [x], test: 'efficiency' };
  if (design === 2) {
    const [y, own, other, ones] = [
      new Float64Array(rows),
      new Float64Array(rows + 1),
      new Float64Array(rows + 1),
      x.map(() => 1),
    ];
    for (let t = 0; t < rows; t++) {
      own[t + 1] = y[t] = 0.3 * own[t] + (t < breakDate ? 0.5 : 0) * other[t] + errors[t];
      other[t + 1] = 0.5 * other[t] + z[t];
    }
    const columns = [ones, own.subarray(0, rows), other.subarray(0, rows)];
    return { y, models: [fromColumns(columns.slice(0, 2)), fromColumns(columns)], test: 'nested' };
  }
  const nested = design === 1;
  const y = x.map((value, t) => value + (t < breakDate === nested ? z[t] : 0) + errors[t]);
  return { y, models: [fromColumns([x]), fromColumns(nested ? [x, z] : [z])], test: nested ? 'nested' : 'non-nested' };
}

/** The share of samples in which each test rejects. `mining` is the best window against the ordinary 5% point. */
export function simulateRossiInoueRejections(
  cell: RossiInoueCell,
  draws: number,
  critical: CriticalValues,
  encNew?: CriticalValues,
) {
  const random = new Random(1, JSON.stringify(cell));
  const windows = listTrimmedWindows(cell.rows, 0.15);
  const settings = {
    scheme: 'rolling',
    horizon: 1,
    loss: 'squared',
    lags: 0,
    form: 'moment',
    instruments: [],
  } as const;
  const rates = { sup: 0, average: 0, encNewSup: 0, encNewAverage: 0, mining: 0 };
  for (let draw = 0; draw < draws; draw++) {
    const outcomes = sweepWindows({ ...settings, ...simulateSample(cell, random) }, windows);
    const path = outcomes.map(({ statistic }) => (cell.design === 3 ? Math.abs(statistic) : statistic));
    const encNewPath = outcomes.map((outcome) => outcome.encNew ?? 0);
    const ordinary = path.map((value, i) => value * Math.sqrt(cell.rows / outcomes[i].count));
    if (Math.max(...path) > critical.sup) rates.sup += 1 / draws;
    if (mean(path) > critical.average) rates.average += 1 / draws;
    if (encNew && Math.max(...encNewPath) > encNew.sup) rates.encNewSup += 1 / draws;
    if (encNew && mean(encNewPath) > encNew.average) rates.encNewAverage += 1 / draws;
    if (Math.max(...ordinary) > (cell.design === 3 ? 1.96 : 1.645)) rates.mining += 1 / draws;
  }
  return rates;
}
