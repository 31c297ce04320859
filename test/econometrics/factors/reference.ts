import reference from '../../reference/factors/factors.json' with { type: 'json' };
import { createTestFrame } from '../../support/frames.ts';

export { reference };

/** The reference panel as a frame with columns x1 to x14, with `change` applied to each value. */
export function createReferenceFrame(
  change: (value: number, row: number, series: number) => number = (value) => value,
) {
  const { data } = reference;
  return createTestFrame(
    Object.fromEntries(data[0].map((_, i) => [`x${i + 1}`, data.map((row, t) => change(row[i], t, i))])),
  );
}
