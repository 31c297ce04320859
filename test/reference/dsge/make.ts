/** Writes dynare.json with Dynare 5.3 on Octave 7.3: `node test/reference/dsge/make.ts`. */
import { writeFileSync } from 'node:fs';
import { readBundledRows, cases } from './cases.ts';
import { kernelCall, runDynare } from './dynare.ts';

const posterior = `options_.riccati_tol = 0;
  out.logPrior = priordens(start, bayestopt_.pshape, bayestopt_.p6, bayestopt_.p7, bayestopt_.p3, bayestopt_.p4);
  out.logLikelihood = ${kernelCall} - out.logPrior;`;

const results = Object.entries(cases).map(([name, { text, gaps }]) => {
  const script = name === 'features' ? `${posterior} out.irf = oo_.irfs;` : posterior;
  return [name, runDynare(text, script, readBundledRows(gaps))];
});
writeFileSync(new URL('./dynare.json', import.meta.url), JSON.stringify(Object.fromEntries(results)));
