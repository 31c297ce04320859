/** Writes dynare.json with Dynare 5.3 on Octave 7.3: `node test/reference/dsge/heteroskedastic/make.ts`. */
import { writeFileSync } from 'node:fs';
import { readBundledRows } from '../cases.ts';
import { kernelCall, runDynare } from '../dynare.ts';
import { heteroskedasticCases } from './cases.ts';

const script = `options_.riccati_tol = 0; out.logKernel = ${kernelCall}; out.shocks = oo_.SmoothedShocks;`;

const results = Object.entries(heteroskedasticCases).map(([name, { text, gaps }]) => [
  name,
  runDynare(
    text.replace('estimation(', 'estimation(smoother, consider_only_observed, '),
    script,
    readBundledRows(gaps),
  ),
]);
const roundNumber = (key: string, value: unknown) =>
  typeof value === 'number' && key !== 'logKernel' ? Number(value.toPrecision(8)) : value;
writeFileSync(new URL('./dynare.json', import.meta.url), JSON.stringify(Object.fromEntries(results), roundNumber));
