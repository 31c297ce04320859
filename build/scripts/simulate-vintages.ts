/** Writes examples/data/simulated-vintages.csv: seeded revisions around the bundled Smets–Wouters observables. */
import { writeFileSync } from 'node:fs';
import { loadExampleDataset } from '../../src-main/application/import/examples.ts';
import { getInstalledPath } from '../../src-main/application/installation.ts';
import type { Column } from '../../src-main/contract/data.ts';
import { formatPeriod } from '../../src-main/contract/periods.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { mean, range, variance } from '../../src-main/numerics/statistics.ts';
import { restrictSample, findRowAtOrAfter } from '../../src-main/series/frame.ts';

const seed = 1984;
const [firstVintage, lastVintage] = [4 * 1984, 4 * 2020];
const finalRelease = 8;

/** The mean and standard deviation of release 2 and of release 8 less the first are those of Galvão's Table 2A. */
const revisions: Record<string, { means: number[]; deviations: number[]; newsShare: number } | undefined> = {
  dy: { means: [0.028, -0.002], deviations: [0.171, 0.338], newsShare: 0.7 },
  dc: { means: [-0.005, -0.009], deviations: [0.138, 0.314], newsShare: 0.5 },
  dinve: { means: [0.106, 0.025], deviations: [0.54, 0.803], newsShare: 0.6 },
  pinfobs: { means: [0.024, 0.057], deviations: [0.089, 0.15], newsShare: 0.3 },
};

const frame = restrictSample((await loadExampleDataset('example:sw-observables')).frame, { to: '2019Q4' });

/**
 * Releases 1 to 8, made backwards from the last. A revision with mean m and variance s², of which a share w is news, is
 * undone by
 *
 *     earlier = μ + λ (later − μ) + e − m,   λ = 1 − w s² / σ²,   var e = λ (1 − λ) σ² + (1 − w) s²
 *
 * where μ and σ² are the later release's moments. With w = 1 the revision is uncorrelated with the earlier release, and
 * with w = 0 with the later one.
 */
function simulateReleases({ name, values }: Column): Float64Array[] {
  const sizes = revisions[name];
  if (!sizes) return range(1, finalRelease).map(() => values);
  const { means, deviations, newsShare } = sizes;
  const random = new Random(seed, name);
  const releases = [values];
  for (let release = finalRelease - 1; release >= 1; release--) {
    const getReleaseShare = ([first, total]: number[]): number =>
      release === 1 ? first : (total - first) / (finalRelease - 2);
    const size = getReleaseShare(deviations.map((deviation) => deviation ** 2));
    const recent = releases[0].subarray(findRowAtOrAfter(frame, firstVintage));
    const [centre, laterVariance] = [mean(recent), variance(recent)];
    const weight = 1 - (newsShare * size) / laterVariance;
    const noise = Math.sqrt(weight * (1 - weight) * laterVariance + (1 - newsShare) * size);
    releases.unshift(
      releases[0].map((later) => centre + weight * (later - centre) + noise * random.normal() - getReleaseShare(means)),
    );
  }
  return releases;
}

const releases = frame.columns.map(simulateReleases);
const formatQuarter = (period: number): string => formatPeriod(period, 'quarterly');

// As in ALFRED's long files, a row holds from its first vintage to its last, which is empty while it is current.
const lines = Array.from(frame.periods).flatMap((period, row) =>
  range(1, finalRelease).flatMap((release) => {
    const vintage = release === finalRelease ? Math.max(firstVintage, period + release) : period + release;
    if (vintage < firstVintage || vintage > lastVintage) return [];
    const end = release === finalRelease || vintage === lastVintage ? '' : formatQuarter(vintage);
    return [
      [
        formatQuarter(period),
        formatQuarter(vintage),
        end,
        ...releases.map((columnReleases) => columnReleases[release - 1][row].toFixed(6)),
      ].join(','),
    ];
  }),
);
const header = ['date', 'vintage', 'vintage_end', ...frame.columns.map(({ name }) => name)].join(',');
writeFileSync(getInstalledPath('examples', 'data', 'simulated-vintages.csv'), `${[header, ...lines].join('\n')}\n`);
