import type { DatasetDerivation } from '../../project/derivation.ts';

export function formatPinnedDate(title: string, date: string): string {
  return `${title} stays at ${date}, whatever the data's end.`;
}

/** A sentence for each date in a derivation that newer data do not move. */
export function listPinnedDates(derivation: DatasetDerivation | undefined): string[] {
  return (derivation?.steps ?? []).flatMap(({ action }) => {
    const { to, asOf } = action.kind === 'edit' ? action.edit : {};
    return [
      ...(to ? [formatPinnedDate('Last period', to)] : []),
      ...(asOf ? [formatPinnedDate('The vintage', asOf)] : []),
    ];
  });
}
