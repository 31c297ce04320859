import { statSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import type { Frame } from '../../src-main/contract/data.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { range } from '../../src-main/numerics/statistics.ts';
import { collectChunks } from '../../src-main/project/chunk-collection.ts';
import { ChunkStore } from '../../src-main/project/chunks.ts';
import { Connection } from '../../src-main/project/connection.ts';
import { Project } from '../../src-main/project/project.ts';
import { sliceFrame } from '../../src-main/series/frame.ts';
import { createTempDirectory } from '../support/cli.ts';
import { openWorkspace } from '../support/workspace.ts';

/** Normal draws, which do not compress. */
function createRandomFrame(rowCount: number, columnCount: number): Frame {
  const random = new Random(1, 'growth');
  return {
    frequency: 'monthly',
    periods: Int32Array.from({ length: rowCount }, (_, row) => 23_000 + row),
    columns: range(1, columnCount).map((j) => ({ name: `x${j}`, values: random.normals(rowCount) })),
  };
}

function reviseCell(frame: Frame, columnIndex: number, row: number): Frame {
  const column = frame.columns[columnIndex];
  return { ...frame, columns: frame.columns.with(columnIndex, { ...column, values: column.values.with(row, 0.5) }) };
}

function createProjectFile() {
  const project = Project.open(join(createTempDirectory(), 'p.hindcast'), { create: true });
  const queryNumber = (sql: string) => {
    const database = new Database(project.path, { readonly: true });
    const value = database.prepare(sql).pluck().get() as number;
    database.close();
    return value;
  };
  return { project, queryNumber, getChunkBytes: () => queryNumber('SELECT total(length(bytes)) FROM chunks') };
}

test.for([
  [800, 120],
  [300_000, 3],
])(
  'a version of %i rows × %i columns takes under a hundredth of the first, and loads exactly',
  ([rowCount, columnCount]) => {
    const { project, getChunkBytes } = createProjectFile();
    onTestFinished(() => project.close());
    const full = createRandomFrame(rowCount, columnCount);
    const revised = reviseCell(reviseCell(full, 1, 17), 2, rowCount - 30);
    const frames = [
      sliceFrame(full, 0, rowCount - 1),
      full,
      revised,
      sliceFrame(revised, 1),
      { ...revised, columns: revised.columns.slice(1).map((column) => ({ ...column, name: `${column.name} new` })) },
    ];

    const sizes = frames.map((frame) => (project.datasets.save({ name: 'd', frame, notes: [] }), getChunkBytes()));

    for (let i = 1; i < sizes.length; i++) expect(sizes[i] - sizes[i - 1]).toBeLessThan(0.01 * sizes[0]);
    // `load` compares the data with the hash that was computed before they were stored.
    const loaded = project.datasets.listVersions('d').map(({ id }) => project.datasets.load(id).frame);
    expect(loaded.map(({ columns }) => columns[1].values[17])).toEqual(
      frames.map(({ columns }) => columns[1].values[17]),
    );
  },
);

test('a monthly update stores its file, data, tasks, result and output as differences', async () => {
  const { project, queryNumber } = createProjectFile();
  const { importInput, runToEnd, updateAll } = openWorkspace(project);
  const { columns } = createRandomFrame(241, 60);
  const lines = range(0, 240).map((row) => [`${1800 + row}`, ...columns.map(({ values }) => values[row])].join());
  const importRows = (count: number) =>
    importInput('d.csv', [['date', ...columns.map(({ name }) => name)].join(), ...lines.slice(0, count)].join('\n'));
  await importRows(240);
  const options = { targets: ['x1'], models: [{ type: 'mean' }, { type: 'random-walk' }], horizons: [1] };
  const first = await runToEnd({ analysis: 'competition', data: ['d'], options });
  const sizeBefore = statSync(project.path).size;

  await importRows(241);
  await updateAll();

  const { tasks, reusedTasks } = project.runs.getSummary(2);
  expect([tasks - reusedTasks, queryNumber('SELECT count(*) FROM tasks')]).toEqual([2, tasks]);
  expect(statSync(project.path).size - sizeBefore).toBeLessThan(0.1 * sizeBefore);
  expect(project.runs.getResult(1)).toEqual(JSON.parse(JSON.stringify(first)));
});

test('any versions survive the collection of the others, in chains of any length', () => {
  fc.assert(
    fc.property(fc.array(fc.boolean(), { minLength: 20, maxLength: 40 }), (isKept) => {
      const connection = new Connection(':memory:', { create: true });
      const chunks = new ChunkStore(connection);
      const values = new Random(2, 'chain').normals(500);
      let previous: readonly number[] = [];
      const versions = isKept.map((keep, index) => {
        values[index] = index;
        const bytes = Buffer.from(values.slice().buffer);
        const manifest = chunks.commit(chunks.stage([{ bytes, previous }]));
        [previous] = chunks.parseManifest(manifest);
        if (keep) connection.run('INSERT INTO originals VALUES (?, ?)', String(index), manifest);
        return { bytes, ids: previous };
      });

      collectChunks(connection);

      const kept = versions.filter((_, index) => isKept[index]);
      for (const { bytes, ids } of kept) expect(chunks.read(ids).equals(bytes)).toBe(true);
      const stored = connection.get<any>('SELECT count(*) AS count, total(length(bytes)) AS bytes FROM chunks');
      expect(stored.count).toBe(kept.length);
      expect(stored.bytes).toBeLessThan(2 * values.byteLength);
      connection.close();
    }),
    { numRuns: 6 },
  );
});
