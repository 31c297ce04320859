/** The application of Wei, Tan and He (section 6), as a call of `complier-effects`. */
import { readFileSync } from 'node:fs';
import { readDataset } from '../../../../src-main/formats/read-dataset.ts';
import { findColumn } from '../../../../src-main/series/frame.ts';
import { createTestFrame } from '../../../support/frames.ts';
import { getSharedPath } from '../../../support/shared.ts';

const ages = ['age2225', 'age2629', 'age3035', 'age3644', 'age4554'];
const shared = ['hsorged', 'black', 'hispanic', 'married', 'wkless13', ...ages, 'class_tr', 'ojt_jsa', 'f2sms'];

export async function buildJtpaCall(sex: 'men' | 'women', more: object = {}) {
  const bytes = readFileSync(getSharedPath('data/public/micro/jtpa.dta'));
  const { frame } = await readDataset({ name: 'jtpa.dta', bytes });
  const isMan = findColumn(frame, 'sex').values;
  const predictors = sex === 'men' ? shared : [...shared, 'afdc'];
  const columns = ['earnings', 'training', 'assignmt', ...predictors].map((name) => [
    name,
    findColumn(frame, name).values.filter((_, i) => isMan[i] === Number(sex === 'men')),
  ]);
  return {
    data: createTestFrame(Object.fromEntries(columns), null),
    options: {
      response: 'earnings',
      treatment: 'training',
      instrument: 'assignmt',
      predictors,
      levels: [0.25, 0.5],
      randomised: true,
      weightPredictors: sex === 'men' ? [] : ['class_tr'],
      kernelOrder: 4,
      standardise: false,
      projectionBandwidth: sex === 'men' ? 5200 : 7800,
      ...more,
    },
  };
}
