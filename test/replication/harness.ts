/** What a file `NAME.replication.ts` exports by default: its section as Markdown, or undefined if its data are missing. */
export type Replication = () => Promise<string | undefined> | string | undefined;

export function formatMarkdownRows(header: readonly string[], rows: readonly (readonly (string | number)[])[]) {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export interface KnownMiss {
  readonly reason: string;
  /** The largest accepted absolute difference from the published figure. */
  readonly maxGap: number;
}

export interface Comparison {
  /** Which cell of which table. */
  readonly cell: string;
  readonly published: number;
  readonly actual: number;
  readonly tolerance: number;
  /** Any other miss, or a gap above `maxGap`, makes `npm run replicate` fail. */
  readonly knownMiss?: KnownMiss;
}

export function formatComparisonTable(comparisons: readonly Comparison[], decimals = 3) {
  const rows = comparisons.map(({ cell, published, actual, tolerance, knownMiss }) => {
    const gap = Math.abs(actual - published);
    const cells = [cell, published, actual.toFixed(decimals), tolerance];
    if (gap <= tolerance) return [...cells, 'yes'];
    if (knownMiss && gap <= knownMiss.maxGap) return [...cells, `**no**: ${knownMiss.reason}`];
    process.exitCode = 1;
    return [...cells, knownMiss ? `**no**: the gap exceeds its bound of ${knownMiss.maxGap}` : '**no**'];
  });
  return formatMarkdownRows(['Cell', 'Published', 'Ours', 'Tolerance', 'Holds'], rows);
}
