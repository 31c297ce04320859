import { AnalysisError } from '../contract/errors.ts';
import { compositionSchema, type Composition, type ReportSummary } from '../contract/report.ts';
import { suggestName } from '../contract/suggestions.ts';
import { requireLatestVersion } from './conflict.ts';
import type { Connection } from './connection.ts';

type Row = Omit<ReportSummary, 'hasLogo' | 'sectionRun'> & { hasLogo: number; sectionRun: number | null };

// A corrupt document must not prevent the listing, hence json_valid and the test of each item's type.
const selectReports = `
  SELECT id, name, created, version, logo IS NOT NULL AS hasLogo,
    iif(json_valid(document), (
      SELECT value ->> 'run' FROM json_each(document, '$.items')
      WHERE iif(type = 'object', value ->> 'kind' = 'section' AND value ->> 'pinnedTo' IS NULL, 0)
    ), NULL) AS sectionRun
  FROM reports WHERE deleted IS NULL`;

/** Composed reports. No two that are in use share a name. */
export class Reports {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  list(): ReportSummary[] {
    return this.#connection
      .getAll<Row>(`${selectReports} ORDER BY id`)
      .map((row) => ({ ...row, hasLogo: row.hasLogo === 1, sectionRun: row.sectionRun ?? undefined }));
  }

  /** @throws {AnalysisError} If there is no report of this id or name. */
  getSummary(idOrName: number | string): ReportSummary {
    const reports = this.list();
    const report = reports.find(({ id, name }) => id === idOrName || name === idOrName);
    if (report) return report;
    const names = reports.map(({ name }) => name);
    throw new AnalysisError({
      code: 'no-such-report',
      message: `The project has no report ${JSON.stringify(idOrName)}.`,
      remedy: names.length > 0 ? suggestName(String(idOrName), names) : 'Compose and save one first.',
    });
  }

  /** A name that is taken gets a number. */
  create(name: string, composition: Composition, logo?: Uint8Array): ReportSummary {
    const id = this.#connection.transaction(() =>
      this.#connection.run(
        'INSERT INTO reports (name, document, logo, created) VALUES (?, ?, ?, ?)',
        ...[this.#findFreeName(name), JSON.stringify(composition), logo ?? null, new Date().toISOString()],
      ),
    );
    return this.getSummary(id);
  }

  getComposition(id: number): Composition {
    const document = this.#readColumn<string>(id, 'document');
    return this.#connection.decodeStored(undefined, () => compositionSchema.parse(JSON.parse(document)));
  }

  getLogo(id: number): Uint8Array | undefined {
    return this.#readColumn<Uint8Array | null>(id, 'logo') ?? undefined;
  }

  /** @throws {AnalysisError} If the report has been saved since `baseVersion`. */
  save(id: number, composition: Composition, baseVersion: number): ReportSummary {
    return this.#connection.transaction(() => {
      const { name, version } = this.getSummary(id);
      requireLatestVersion(`The report "${name}"`, baseVersion, version);
      const sql = 'UPDATE reports SET document = ?, version = version + 1 WHERE id = ?';
      this.#connection.run(sql, JSON.stringify(composition), id);
      return this.getSummary(id);
    });
  }

  setLogo(id: number, logo: Uint8Array | undefined): ReportSummary {
    this.#connection.run('UPDATE reports SET logo = ? WHERE id = ?', logo ?? null, this.getSummary(id).id);
    return this.getSummary(id);
  }

  #findFreeName(requestedName: string): string {
    const taken = new Set(this.list().map(({ name }) => name));
    let name = requestedName;
    for (let copy = 2; taken.has(name); copy++) name = `${requestedName} ${copy}`;
    return name;
  }

  #readColumn<T>(id: number, column: 'document' | 'logo'): T {
    const sql = `SELECT ${column} AS value FROM reports WHERE id = ?`;
    return (this.#connection.get(sql, this.getSummary(id).id) as { value: T }).value;
  }
}
