import { runAnalysis } from '../support/analysis.ts';
import { hasShared, getSharedPath } from '../support/shared.ts';
import { formatMarkdownRows } from './harness.ts';

/** Galvão's Table 2A: the mean, standard deviation, AC(1) and Q(4) of revisions to release 2, release 8 and 2008Q4. */
// prettier-ignore
const published = [
  ['ROUTPUT', 'Output growth', [[0.028, 0.171, -0.052, 0.799], [-0.002, 0.338, 0.02, 8.08], [0.065, 0.359, -0.124, 25.27]]],
  ['P', 'Inflation', [[0.024, 0.089, 0.007, 1.634], [0.057, 0.15, 0.126, 2.98], [0.026, 0.17, 0.112, 10.12]]],
] as const;

export default async function replicate() {
  if (!hasShared) return undefined;
  const options = { from: '1984Q1', to: '2008Q3', releases: [2, 8], lastVintage: '2008Q4', lateValues: 'next-release' };
  const { values } = await runAnalysis('revision-statistics', {
    data: ['ROUTPUT', 'P'].map((name) => getSharedPath(`data/public/philadelphia-fed/${name}QvQd.xlsx`)),
    options: { ...options, transform: 'log-diff' },
  });
  const rows = published.flatMap(([name, label, figures]) =>
    [...values.revisions, ...values.toLatest]
      .filter(({ series }) => series === name)
      .map(({ release, vintage, mean, sd, autocorrelation, ljungBox }, i) => {
        const actual = [mean, sd, autocorrelation, ljungBox.statistic];
        if (release && [0, 1].some((j) => Math.abs(actual[j] - figures[i][j]) > 0.0005)) process.exitCode = 1;
        const cells = actual.map((value, j) =>
          [figures[i][j], value].map((each) => each.toFixed(j < 3 ? 3 : 2)).join(' / '),
        );
        return [label, vintage ?? `Release ${release}`, ...cells];
      }),
  );
  return `## Revision statistics

This compares Table 2A of Galvão (2017) with \`revision-statistics\`, on the Philadelphia Fed's \`ROUTPUTQvQd.xlsx\` and
\`PQvQd.xlsx\` from 1984Q1 to 2008Q3. Each cell has the published figure and then Hindcast's. The means and standard
deviations for releases 2 and 8 must agree to 0.0005.

${formatMarkdownRows(['Series', 'Revised to', 'Mean', 'S.d.', 'AC(1)', 'Q(4)'], rows)}

The vintage 1996Q1 lacks 1995Q4. The paper's figures are reproduced if that quarter's second release is used as its
first (\`"lateValues": "next-release"\`). Hindcast's default leaves the quarter out, which changes a mean by up to 0.005.
The comparison with the 2008Q4 vintage leaves out 2008Q3, which that vintage cannot have revised. The paper's output is
per head, which changes no revision if population is taken from a single vintage. Its consumption and investment come
from ALFRED series that were not available.
`;
}
