/** In a process of its own, where nothing freed earlier can hide it: the peak memory of a fit, in multiples of the design. */
import { fitExactQuantile } from '../../src-main/econometrics/quantile/exact.ts';
import { fitSmoothedQuantile } from '../../src-main/econometrics/quantile/smoothed.ts';
import { buildMatrix } from '../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { getPeakMemoryBytes } from './peak-memory.ts';

const before = process.memoryUsage().rss;
const random = new Random(1);
const x = buildMatrix(100_000, 101, (_, j) => (j === 0 ? 1 : random.uniform()));
const data = { x, y: random.normals(x.rows) };
if (process.argv[2] === 'exact') fitExactQuantile(data, 0.9);
else fitSmoothedQuantile(data, { tau: 0.9 });
console.log(JSON.stringify({ designs: (getPeakMemoryBytes() - before) / x.data.byteLength }));
