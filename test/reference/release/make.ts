/** Writes dynare.json with Dynare 5.3 on Octave 7.3: `node test/reference/release/make.ts`. */
import { readFileSync, writeFileSync } from 'node:fs';
import { kernelCall, runDynare } from '../dsge/dynare.ts';

const file = new URL('../../../examples/models/smets-wouters-stochastic-trend.mod', import.meta.url);
const text = readFileSync(file, 'utf8').replace('presample=4', 'first_obs=43, nobs=160, presample=4');
const script = `options_.riccati_tol = 0;
  out.logPrior = priordens(start, bayestopt_.pshape, bayestopt_.p6, bayestopt_.p7, bayestopt_.p3, bayestopt_.p4);
  out.logLikelihood = ${kernelCall} - out.logPrior;
  out.outputGrowthAfterProductivity = oo_.irfs.dy_eta_a;`;

writeFileSync(new URL('./dynare.json', import.meta.url), JSON.stringify(runDynare(text, script)));
