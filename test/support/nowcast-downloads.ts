import { Random } from '../../src-main/numerics/random/random.ts';
import { range } from '../../src-main/numerics/statistics.ts';

/**
 * A simulated monthly table from January 2000, with the quarterly `gdp` up to 2009Q3 and `survey` up to October 2009. The
 * second download adds October's `output` and `jobs`, and revises September's `output`.
 */
export function buildNowcastDownloadCsv(download: 'first' | 'second') {
  const random = new Random(1);
  let factor = 0;
  const factors = range(0, 121).map(() => (factor = 0.7 * factor + random.normal()));
  const rows = range(0, 117).map((t) => {
    const aggregate = [1, 2, 3, 2, 1].reduce((total, weight, lag) => total + weight * factors[t + lag], 0);
    const gdp = 2 + aggregate / 5 + random.normal() / 2;
    const [output, jobs, survey] = range(1, 3).map(() => factors[t + 4] + random.normal());
    const isPublished = t < 117 || download === 'second';
    const revision = t === 116 && download === 'second' ? 0.5 : 0;
    const cells = [t % 3 === 2 && gdp, isPublished && output + revision, isPublished && jobs, survey];
    const date = `${2000 + Math.floor(t / 12)}-${String((t % 12) + 1).padStart(2, '0')}`;
    return [date, ...cells.map((value) => (value === false ? '' : value.toFixed(3)))].join();
  });
  return ['date,gdp,output,jobs,survey', ...rows].join('\n');
}
