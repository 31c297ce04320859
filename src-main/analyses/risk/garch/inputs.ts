import type { z } from 'zod';
import type { Frame } from '../../../contract/data.ts';
import { readPositionSample, type PositionSample } from '../position.ts';
import type { garchOptions } from './options.ts';

export interface GarchSample extends PositionSample {
  readonly options: z.infer<typeof garchOptions>;
}

const minReturnCount = 100;

export function prepareGarchSample(options: GarchSample['options'], frame: Frame): GarchSample {
  return { options, ...readPositionSample(options, frame, minReturnCount, 'a GARCH fit') };
}
