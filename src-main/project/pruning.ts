/** Which old runs can be pruned, and what needs the others. */
import { compositionSchema } from '../contract/report.ts';
import type { OldRun, PruningPlan } from '../contract/round-operations.ts';
import type { Connection } from './connection.ts';
import { listDerivationSources, parseDerivation } from './derivation.ts';

/** A run, and a sentence that says what needs it. */
type Need = readonly [run: number, reason: string];

interface InputRow {
  run: number;
  fixed: number;
  derivation: string;
}

/** The runs that have more than `keep` finished updates, the oldest first. */
function listOldRuns(connection: Connection, keep: number): OldRun[] {
  const sql = `
    SELECT id, name, created FROM runs
    WHERE deleted IS NULL AND status <> 'running' AND ? <
      (SELECT count(*) FROM runs later
       WHERE later.lineage = runs.lineage AND later.id > runs.id AND later.status = 'done' AND later.deleted IS NULL)
    ORDER BY id`;
  return connection.getAll(sql, keep);
}

function listSourceRuns(connection: Connection, derivation: string): number[] {
  const sources = listDerivationSources(parseDerivation(connection, derivation));
  return sources.flatMap((source) => (typeof source === 'number' ? [] : source.run));
}

/** An item that is not pinned shows the newest update, which is never pruned. A deleted report can be restored. */
function listReportNeeds(connection: Connection): Need[] {
  const reports = connection.getAll<{ name: string; document: string }>('SELECT name, document FROM reports');
  return reports.flatMap(({ name, document }) => {
    const { items } = connection.decodeStored<ReturnType<typeof compositionSchema.parse>>(undefined, () =>
      compositionSchema.parse(JSON.parse(document)),
    );
    const runs = items.flatMap((item) => [
      ...('pinnedTo' in item && item.pinnedTo ? [item.pinnedTo] : []),
      // Without `chosen`, a table or chart is identified only by its position in the run that it was taken from.
      ...('number' in item && !item.chosen ? [item.run] : []),
    ]);
    return runs.map((run): Need => [run, `The report "${name}" shows it.`]);
  });
}

function listDatasetNeeds(connection: Connection): Need[] {
  const sql = `SELECT name, recipe AS derivation FROM datasets
               WHERE recipe IS NOT NULL AND id IN (SELECT max(id) FROM datasets WHERE version > 0 GROUP BY lineage)`;
  return connection
    .getAll<{ name: string; derivation: string }>(sql)
    .flatMap(({ name, derivation }) =>
      listSourceRuns(connection, derivation).map((run): Need => [run, `The dataset "${name}" is derived from it.`]),
    );
}

/** @param keep How many earlier results of each run to keep besides its newest. */
export function selectRunsToPrune(connection: Connection, keep: number): Pick<PruningPlan, 'runs' | 'neededRuns'> {
  const oldRuns = listOldRuns(connection, keep);
  const oldIds = new Set(oldRuns.map(({ id }) => id));
  const reasons = new Map([...listDatasetNeeds(connection), ...listReportNeeds(connection)]);
  const sql = `SELECT run, fixed, recipe AS derivation FROM run_inputs JOIN datasets ON id = dataset
               WHERE recipe IS NOT NULL ORDER BY run DESC`;
  // A run that stays only as a previous round holds a copy of its own previous round, so that chain ends with it.
  const previousRounds = new Map<number, string>();
  // A run takes only earlier runs' outputs, so all that needs it is known when its own inputs are reached.
  for (const { run, fixed, derivation } of connection.getAll<InputRow>(sql)) {
    const isNeeded = !oldIds.has(run) || reasons.has(run);
    if (!isNeeded && (fixed || !previousRounds.has(run))) continue;
    for (const source of listSourceRuns(connection, derivation)) {
      if (fixed) previousRounds.set(source, `It is the previous round of run ${run}.`);
      else if (!reasons.has(source)) reasons.set(source, `Run ${run} uses its output.`);
    }
  }
  const findReason = (id: number): string | undefined => reasons.get(id) ?? previousRounds.get(id);
  return {
    runs: oldRuns.filter(({ id }) => findReason(id) === undefined),
    neededRuns: oldRuns.flatMap((run) => {
      const reason = findReason(run.id);
      return reason === undefined ? [] : { ...run, reason };
    }),
  };
}
