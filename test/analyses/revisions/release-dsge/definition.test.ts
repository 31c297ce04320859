import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { range, sum } from '../../../../src-main/numerics/statistics.ts';
import { smallText } from '../../../econometrics/revisions/release/small-model.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';
import { createVintageFrame } from '../../../support/vintages.ts';
import { formatQuarter, smallEconomy, createSmallVintages } from '../small-vintages.ts';

const data = createVintageFrame(createSmallVintages());
/** Every vintage after 2015Q1 is different. */
const rewritten = createVintageFrame(
  createSmallVintages((value, row) => (row > 60 ? 2 * value + Math.sin(row) : value)),
);

const estimate = (options: Record<string, unknown>, frame = data, modelText = smallText) =>
  runAnalysis('release-dsge', { data: frame, modelText, options: { finalRelease: 3, draws: 40, ...options } });

describe('the analysis', () => {
  test('recovers the revisions, and backcasts and forecasts in one fan', async () => {
    const { values, charts, outputs, summary } = await estimate({ draws: 900, chains: 1, horizon: 4 });
    const found = values.revisions.filter(({ shock }) => shock === undefined || shock === 'demand');

    expect(found.map(({ variable, release, term }) => [variable, release, term].join())).toEqual([
      'growth,1,bias',
      'growth,1,news',
      'growth,1,noise',
      'growth,2,noise',
    ]);
    [-0.5, -0.4, 0.3, 0.2].forEach((truth, i) => expect(Math.abs(found[i].mean - truth)).toBeLessThan(3 * found[i].sd));
    expect(values.acceptanceRate).toBeGreaterThan(0.2);
    expect(values.backcasts.map(({ period, published }) => [period, published])).toEqual([
      ['2019Q3', smallEconomy.releases[1][78]],
      ['2019Q4', smallEconomy.releases[0][79]],
    ]);
    expect(values.backcasts[0].sd).toBeLessThan(values.backcasts[1].sd);
    expect(values.backcasts[1].sd).toBeLessThan(values.forecasts[0].sd);
    expect(summary).toMatch(/^growth in 2019Q4, published as .* is expected to settle at/);
    const [band] = charts[0].layers.filter((layer) => layer.kind === 'band');
    expect(Array.from(band.upper, (upper, i) => upper! > band.lower[i]!).slice(-7)).toEqual([
      false,
      ...range(1, 6).map(() => true),
    ]);
    for (const { shares } of values.varianceDecomposition) expect(sum(Object.values(shares))).toBeCloseTo(1, 12);
    expect(outputs.draws.periods).toHaveLength(900);
    expect(outputs.draws.columns.map(({ name }) => name)).toContain('growth release 1: news of demand');
  });

  test('without draws the chains converge within maxDraws', async () => {
    const { values, summary } = await estimate({ draws: undefined, maxDraws: 1000, burnIn: 300, news: false });
    const estimates: { rHat: number; ess: number }[] = [...Object.values(values.posterior), ...values.revisions];

    expect(summary).toContain('The chains have converged');
    for (const { rHat, ess } of estimates) expect([rHat <= 1.01, ess >= 400]).toEqual([true, true]);
  });

  test('an extreme period is scaled, listed and shaded, and does not inflate the shocks', async () => {
    const vintages = createSmallVintages();
    for (const { growth, prices } of Object.values(vintages)) {
      if (growth.length > 74) [growth[74], prices[74]] = [growth[74] - 40, prices[74] - 20];
    }
    const [scaled, unscaled] = await Promise.all(
      ['auto', 'constant'].map((volatility) => estimate({ draws: 60, volatility }, createVintageFrame(vintages))),
    );
    const { mean, sd } = scaled.values.posterior['stderr demand'];

    expect(scaled.values.extremePeriods).toContainEqual(expect.objectContaining({ period: formatQuarter(74) }));
    expect(scaled.charts[0].layers.map(({ kind }) => kind)).toContain('shade');
    expect(Math.abs(mean - 0.8)).toBeLessThan(3 * sd);
    expect(unscaled.values.extremePeriods).toEqual([]);
    expect(unscaled.values.posterior['stderr demand'].mean).toBeGreaterThan(2);
  });

  test('nothing published after the last period changes a result, and the real-time gap uses only its own vintage', async () => {
    const gap = { variable: 'gap', from: '2014Q3', draws: 40 };
    const [before, after, later] = await Promise.all([
      estimate({ to: '2014Q4', gap }),
      estimate({ to: '2014Q4', gap }, rewritten),
      estimate({ to: '2015Q2', gap }, rewritten),
    ]);
    const listRealTimeGaps = ({ values }: typeof before) => values.gap.flatMap((each) => each.realTime ?? []);

    expect(after.values).toEqual(before.values);
    expect(listRealTimeGaps(before)).toHaveLength(2);
    expect(listRealTimeGaps(later).slice(0, 2)).toEqual(listRealTimeGaps(before));
    const inside = before.values.gap.filter(
      ({ final }, t) => Math.abs(smallEconomy.gap[t + 1] - final.mean) < (final.upper - final.lower) / 2,
    );
    expect(inside.length / before.values.gap.length).toBeGreaterThan(0.75);
  });

  test('a missing final release is backcast, and a missing first release is ignored', async () => {
    const vintages = createSmallVintages();
    vintages['2010Q1'].growth[37] = vintages['2012Q1'].growth[47] = NaN;
    const { values } = await estimate({ sampler: 'metropolis', persistence: true }, createVintageFrame(vintages));

    expect(values.backcasts.map(({ period }) => period)).toEqual(['2009Q2', '2019Q3', '2019Q4']);
  });

  test('a calibrated model still has revisions to estimate, and no revised variable gives the ordinary posterior', async () => {
    const calibrated = await estimate({}, data, smallText.slice(0, smallText.indexOf('estimated_params')));
    const ordinary = await estimate({ revised: [] });

    expect([calibrated.values.posterior, calibrated.values.revisions.length]).toEqual([{}, 6]);
    expect([ordinary.values.revisions, ordinary.values.backcasts]).toEqual([[], []]);
    for (const { warnings } of [calibrated, ordinary])
      expect(warnings.map(({ code }) => code)).not.toContain('not-a-number');
  });

  test('under loglinear, every release is taken in logarithms', async () => {
    const calibrated = smallText.slice(0, smallText.indexOf('estimated_params'));
    const inLevels = `
      var gap growth prices; varexo demand supply cost;
      model;
        log(gap) = 0.6*log(gap(-1)) + demand;
        log(growth) = 0.5 + log(gap/gap(-1)) + supply;
        log(prices) = 0.5*log(gap) + cost;
      end;
      initval; gap = 1; growth = 1.6; prices = 1; end;
      ${calibrated.slice(calibrated.indexOf('shocks;'))}
      estimation(loglinear);`;
    const [linear, logged] = [
      await estimate({}, data, calibrated),
      await estimate({}, createVintageFrame(createSmallVintages(Math.exp)), inLevels),
    ];
    const listMeans = ({ values }: typeof linear) => [...values.revisions, ...values.backcasts].map(({ mean }) => mean);

    expectClose(listMeans(logged), listMeans(linear), 1e-6);
  });

  test('warns if all releases are used and their errors are correlated', async () => {
    const vintages = createSmallVintages();
    for (const { growth } of Object.values(vintages)) {
      const t = growth.length - 2;
      growth[t] = (smallEconomy.releases[0][t] + smallEconomy.releases[1][t]) / 2;
    }
    const getWarningCodes = async (backcastFrom: string) =>
      (await estimate({ backcastFrom }, createVintageFrame(vintages))).warnings.map(({ code }) => code);

    expect(await getWarningCodes('all-releases')).toContain('release-errors-correlated');
    expect(await getWarningCodes('newest-release')).not.toContain('release-errors-correlated');
  });

  test.for([
    [
      { finalRelease: 30, to: '2005Q4' },
      'too-few-releases',
      /finalRelease=30 is not available: .* up to number 24 only/,
    ],
    [{ to: '2003Q3' }, 'too-few-releases', /both release 1 and release 3 for 6 periods, .* at least 8/],
    [{ gap: { variable: 'gap', from: '2002Q2' } }, 'too-few-releases', /^The gap's first origin, 2002Q2/],
    [{ gap: { variable: 'gaps' } }, 'no-such-variable', /no variable "gaps"/],
    [{ revised: ['gap'] }, 'not-observed', /"gap" is not one of/],
    [{ revised: ['growth'], priors: { prices: {} } }, 'not-revised', /"prices"/],
  ] as const)('refuses %j', async ([options, code, message]) => {
    expect(await captureFailure(estimate(options))).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test('refuses data without vintages', async () => {
    const { growth, prices } = smallEconomy;
    expect(await captureFailure(estimate({}, createTestFrame({ growth, prices })))).toMatchObject({
      code: 'no-vintages',
    });
  });
});

describe('the forecasting model', () => {
  const runCompetition = (frame: typeof data, modelOptions = {}, targets = ['growth']) =>
    runAnalysis('competition', {
      data: frame,
      modelText: smallText,
      options: {
        targets,
        models: [{ type: 'release-dsge', finalRelease: 3, draws: 40, ...modelOptions }],
        window: { scheme: 'expanding', length: 40 },
        horizons: [1, 2],
        firstOrigin: '2014Q3',
        lastOrigin: '2015Q1',
        outturnRelease: 3,
      },
    });

  test('changing a later vintage changes no earlier forecast', async () => {
    const [before, after] = (await Promise.all([runCompetition(data), runCompetition(rewritten)])).map(({ values }) =>
      values.forecasts.map(({ forecast }) => forecast),
    );

    expect(before).toHaveLength(6);
    expect(after.slice(0, 4)).toEqual(before.slice(0, 4));
    expect(after[4]).not.toBe(before[4]);
  });

  test('forecasts what the analysis does from the same vintage', async () => {
    const chain = { draws: 1000, chains: 1 };
    const { values } = await estimate({ ...chain, to: '2014Q3', horizon: 2 });
    const competition = await runCompetition(data, chain);

    expectClose(
      competition.values.forecasts.slice(0, 2).map(({ forecast }) => forecast),
      values.forecasts.slice(0, 2).map(({ mean }) => mean),
      0.04,
    );
  });

  test('refuses a final release that the vintages never reach', async () => {
    const short = createVintageFrame(Object.fromEntries(Object.entries(createSmallVintages()).slice(0, 44)));
    expect(await captureFailure(runCompetition(short, { finalRelease: 60 }))).toMatchObject({
      code: 'too-few-releases',
    });
  });

  test('checks its targets', async () => {
    const targets = { prices: { observable: 'growth', scale: 4 } };
    expect(await captureFailure(runCompetition(data, { targets }, ['prices']))).toMatchObject({
      code: 'target-mismatch',
    });
  });
});

describe('Smets–Wouters with a stochastic trend', () => {
  const model = 'example:smets-wouters-stochastic-trend';
  const dynare = JSON.parse(readFileSync(new URL('../../../reference/release/dynare.json', import.meta.url), 'utf8'));

  test('has the likelihood that Dynare finds', async () => {
    const options = { from: '1965Q1', to: '2004Q4' };
    const { values } = await runAnalysis('dsge-likelihood', { model, data: 'example:sw-observables', options });

    expectClose([values.logLikelihood, values.logPrior], [dynare.logLikelihood, dynare.logPrior], 1e-8);
  });

  test('moves every trending series for good, by the shock over the labour share', async () => {
    const { values } = await runAnalysis('dsge-solve', { model, options: { periods: 1000 } });
    const { dtrend, dy, dc, dinve, dw } = values.irf.eta_a;

    expectClose(dy.slice(0, 20), dynare.outputGrowthAfterProductivity, 1e-8);
    expectClose(
      [dy, dc, dinve, dw].map(sum),
      range(1, 4).map(() => dtrend[0]),
      1e-6,
    );
  });
});
