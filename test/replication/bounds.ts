import { formatMarkdownRows } from './harness.ts';

/** For a figure that has no published value to match. Both limits are inclusive. */
export interface Bound {
  readonly label: string;
  readonly actual: number;
  readonly min: number;
  readonly max: number;
}

/** A figure outside its bounds makes `npm run replicate` fail. */
export function formatBoundsTable(bounds: readonly Bound[]) {
  const rows = bounds.map(({ label, actual, min, max }) => {
    const holds = actual >= min && actual <= max;
    if (!holds) process.exitCode = 1;
    return [label, Number(actual.toFixed(3)), `${min} to ${max}`, holds ? 'yes' : '**no**'];
  });
  return formatMarkdownRows(['Figure', 'Ours', 'Bounds', 'Holds'], rows);
}
