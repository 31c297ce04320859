/** Whether two runs' tables or charts are in the same units. */
import type { Provenance, Table } from '../contract/result.ts';

/** A result that records no units still has the transformations that its options asked for. */
function readUnits(provenance: Provenance, other: Provenance): Map<string, unknown> {
  if (provenance.units && other.units) return new Map(Object.entries(provenance.units));
  const [transforms, others] = [provenance, other].map(
    ({ options }) => new Map(Object.entries(options.transforms ?? {})),
  );
  return new Map([...transforms.keys(), ...others.keys()].map((name) => [name, transforms.get(name) ?? '']));
}

/** Says how the units of two items differ. Undefined if they are not known to. */
export function describeUnitDifference(
  items: readonly Pick<Table, 'id' | 'unit'>[],
  [left, right]: readonly Provenance[],
): string | undefined {
  const describeUnits = (units: readonly unknown[]): string =>
    units.map((unit) => (unit ? `"${String(unit)}"` : 'an unstated unit')).join(' against ');
  const statedUnits = items.map(({ unit }) => unit);
  if (statedUnits.some(Boolean)) return statedUnits[0] === statedUnits[1] ? undefined : describeUnits(statedUnits);

  const units = [readUnits(left, right), readUnits(right, left)];
  const sharedNames = [...units[0].keys()].filter((name) => units[1].has(name));
  // An id that names no series may belong to an item about any of them.
  const namedInId = sharedNames.filter((name) => `${items[0].id}/`.includes(`/${name}/`));
  const changed = (namedInId.length > 0 ? namedInId : sharedNames).find(
    (name) => units[0].get(name) !== units[1].get(name),
  );
  return changed && `${changed} is in ${describeUnits(units.map((unit) => unit.get(changed)))}`;
}
