/** Writes examples/data/simulated-panel.csv: two forecasters who miss the same world shocks, each better in one region. */
import { writeFileSync } from 'node:fs';
import { Random } from '../../src-main/numerics/random/random.ts';
import { range } from '../../src-main/numerics/statistics.ts';

const random = new Random(1, 'panel');
const years = range(1980, 2019).map((year) => ({ year, shock: random.normal(), views: random.normals(2) }));
const rows = ['North', 'South'].flatMap((region, better) =>
  range(1, 8).flatMap((number) => {
    const [trend, exposure] = [1.5 + 2 * random.uniform(), 0.5 + random.uniform()];
    return years.map(({ year, shock, views }) => {
      const expected = trend + random.normal();
      const outturn = expected + exposure * shock + 0.6 * random.normal();
      const forecasts = views.map((view, i) => expected + 0.4 * view + (i === better ? 0.4 : 0.9) * random.normal());
      return [`${region[0]}${number}`, region, year, ...[outturn, ...forecasts].map((value) => value.toFixed(2))].join(
        ',',
      );
    });
  }),
);
writeFileSync(
  new URL('../../examples/data/simulated-panel.csv', import.meta.url),
  ['country,region,target_year,outturn,survey,institute', ...rows, ''].join('\n'),
);
