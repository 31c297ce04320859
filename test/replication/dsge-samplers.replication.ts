import { runAnalysis } from '../support/analysis.ts';
import { hasShared, getSharedPath } from '../support/shared.ts';
import { formatComparisonTable, formatMarkdownRows } from './harness.ts';

const metropolis = { sampler: 'metropolis', draws: 150_000, burnIn: 30_000, chains: 2, restarts: 0 };
const smc = { sampler: 'smc', draws: 1000, chains: 2, mutations: 8 };
/** Of 36 independent normal gaps, the largest exceeds 3.5 once in sixty runs, and their root mean square 1.4 far less often. */
const gapBounds = { largest: 3.5, rootMeanSquare: 1.4 };
/** The largest relative difference between two samplers' posterior standard deviations. */
const maxSdGap = 0.2;
/** From a separate implementation, with its own finite-difference Hessian. */
const referenceLaplace = -923.74;

async function runEstimation(options: object) {
  const data = getSharedPath('reference/smets-wouters/usmodel_data.csv');
  const call = { model: 'example:smets-wouters', data, options: { from: '1965Q1', to: '2004Q4', ...options } };
  const { values, summary } = await runAnalysis('dsge-estimate', call);
  return { ...values, summary };
}

export default async () => {
  if (!hasShared) return undefined;
  const [adaptive, walked, tempered] = [
    await runEstimation({}),
    await runEstimation(metropolis),
    await runEstimation(smc),
  ];
  const names = Object.keys(adaptive.posterior);
  const checks = Object.entries({ Metropolis: walked, SMC: tempered }).flatMap(([sampler, { posterior }]) => {
    const pairs = names.map((name) => [adaptive.posterior[name], posterior[name]]);
    const gaps = pairs.map(([a, b]) => Math.abs(b.mean - a.mean) / Math.sqrt(a.sd ** 2 / a.ess + b.sd ** 2 / b.ess));
    const check = (label: string, value: number, bound: number) => ({ label: `${sampler}: ${label}`, value, bound });
    return [
      check('largest gap in a mean', Math.max(...gaps), gapBounds.largest),
      check('root mean square gap', Math.hypot(...gaps) / Math.sqrt(gaps.length), gapBounds.rootMeanSquare),
      check('largest relative gap in an s.d.', Math.max(...pairs.map(([a, b]) => Math.abs(b.sd / a.sd - 1))), maxSdGap),
      check(
        'gap in the log marginal likelihood',
        Math.abs(
          (sampler === 'SMC' ? tempered.logMarginalLikelihood.smc : walked.logMarginalLikelihood.modifiedHarmonicMean) -
            adaptive.logMarginalLikelihood.modifiedHarmonicMean,
        ),
        sampler === 'SMC' ? 1.5 : 0.5,
      ),
    ];
  });
  const runs = [adaptive, walked, tempered];
  const unconvergedCount = runs.filter(({ convergence }) => convergence !== 'converged').length;
  checks.push({ label: 'Samplers that have not converged', value: unconvergedCount, bound: 0 });
  if (!checks.every(({ value, bound }) => value <= bound)) process.exitCode = 1;
  return [
    '## Smets–Wouters by three samplers',
    `All three samplers ran on the authors' data, with the filter started from the stationary distribution. In sequential
Monte Carlo (SMC), each particle took ${smc.mutations} steps in each stage.`,
    runs.map(({ summary }) => `- ${summary}`).join('\n'),
    `Each gap is a difference from the adaptive sampler's result. Gaps in means are measured in Monte Carlo standard errors,
based on each sampler's effective sample size, so their root mean square should be near 1. For the chains, the marginal
likelihood is the modified harmonic mean. The SMC estimate is biased downwards if there are few particles.`,
    formatMarkdownRows(
      ['Check', 'Value', 'Bound', 'Holds'],
      checks.map(({ label, value, bound }) => [label, value.toFixed(2), bound, value <= bound ? 'yes' : '**no**']),
    ),
    formatComparisonTable(
      [
        {
          cell: 'Laplace, against a separate implementation',
          published: referenceLaplace,
          actual: adaptive.logMarginalLikelihood.laplace,
          tolerance: 0.1,
        },
      ],
      2,
    ),
    formatMarkdownRows(
      ['Posterior mean (s.d.)', 'Adaptive', 'Metropolis', 'SMC'],
      names.map((name) => [
        `\`${name}\``,
        ...runs.map(({ posterior }) => `${posterior[name].mean.toFixed(3)} (${posterior[name].sd.toFixed(3)})`),
      ]),
    ),
  ].join('\n\n');
};
