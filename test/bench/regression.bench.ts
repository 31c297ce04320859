import { join } from 'node:path';
import { findAnalysis } from '../../src-main/analyses/catalogue.ts';
import { loadExampleDataset } from '../../src-main/application/import/examples.ts';
import type { Frame } from '../../src-main/contract/data.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { median, range } from '../../src-main/numerics/statistics.ts';
import { createAnalysisRunner } from '../calibration/analysis-runner.ts';
import { createTestFrame } from '../support/frames.ts';
import type { Benchmark } from './harness.ts';
import { python, runPeer } from './peers.ts';

const [rowCount, predictorCount] = [1_000_000, 20];

/** The median of three whole analyses, tables and diagnostics included, in CPU seconds of every thread. */
async function measureAnalysis(id: string, options: object, frame: Frame) {
  const runOnce = createAnalysisRunner(id, options);
  const seconds = [];
  for (let repeat = 0; repeat < 3; repeat++) {
    const start = process.cpuUsage();
    await runOnce(frame, new Random(1));
    const { user, system } = process.cpuUsage(start);
    seconds.push((user + system) / 1e6);
  }
  return median(seconds);
}

export default (async () => {
  const random = new Random(1);
  const columns = Object.fromEntries(range(1, predictorCount).map((j) => [`x${j}`, random.normals(rowCount)]));
  const y = random.normals(rowCount);
  for (const values of Object.values(columns)) for (let t = 0; t < rowCount; t++) y[t] += values[t];
  const large = createTestFrame({ ...columns, y }, null);
  const peer = runPeer(python, [join(import.meta.dirname, 'regression.py'), String(rowCount), String(predictorCount)]);
  const measurements = [];
  for (const [covariance, peerCovariance] of [
    ['classical', 'nonrobust'],
    ['auto', 'HC3'],
  ]) {
    measurements.push({
      name: `Regression, a million rows × 20, ${covariance === 'auto' ? 'HC3' : covariance} errors`,
      unit: 'CPU s',
      actual: await measureAnalysis(
        'regression',
        { response: 'y', predictors: Object.keys(columns), covariance },
        large,
      ),
      peer: { name: 'statsmodels', value: peer?.[peerCovariance] },
      target: { ratio: 2 },
    });
  }
  const { frame } = await loadExampleDataset('example:us-quarterly');
  for (const id of [
    'regression',
    'binary-regression',
    'granger-causality',
    'correlogram',
    'unit-root-test',
    'cointegration',
  ]) {
    const actual = 1000 * (await measureAnalysis(id, findAnalysis(id).presets[0].options, frame));
    measurements.push({ name: `${id}, first example, 254 quarters`, unit: 'CPU ms', actual, target: { max: 200 } });
  }
  return measurements;
}) satisfies Benchmark;
