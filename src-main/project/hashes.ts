import { createHash } from 'node:crypto';
import { pack, createReusingPacker } from '../contract/codec.ts';
import type { Frame, ModelSource } from '../contract/data.ts';

export function hashBytes(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

/** Every NaN becomes the same one, whatever arithmetic made it. */
function canonicalizeNaNs(values: Float64Array): Float64Array {
  let copy;
  for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) (copy ??= values.slice())[i] = NaN;
  return copy ?? values;
}

/** Covers what can change a number: dates, names, transformations, values, vintages, nowcast settings and a run's record. */
export function hashFrame(frame: Frame): string {
  const hash = createHash('sha256').update(pack([frame.frequency, frame.periods]));
  const packColumn = createReusingPacker();
  for (const { name, transform = 'level', levels = [], values, vintages, ...metadata } of frame.columns) {
    hash.update(packColumn([name, transform, levels, canonicalizeNaNs(values)]));
    if (vintages)
      hash.update(pack([vintages.frequency, vintages.dates, vintages.periods, canonicalizeNaNs(vintages.values)]));
    const nowcastSettings = [metadata.publicationLagDays, metadata.blocks, metadata.isIncluded];
    if (nowcastSettings.some((setting) => setting !== undefined)) hash.update(JSON.stringify(nowcastSettings));
  }
  if (frame.record) hash.update(pack(frame.record));
  return hash.digest('hex');
}

/** Covers everything but the file's own name. */
export function hashModel(source: ModelSource): string {
  return hashBytes(pack({ ...source, name: undefined }));
}
