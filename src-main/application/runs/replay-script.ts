/** Exports a project as a script, with its input files, that recreates its runs and reports in a new project. */
import { renameCallReferences } from '../../analyses/call-references.ts';
import type { NamedBytes } from '../../contract/data.ts';
import type { RunSummary } from '../../contract/project.ts';
import type { ChartSettings, Overlay, ReportItem, ReportSummary } from '../../contract/report.ts';
import type { Result } from '../../contract/result.ts';
import { version } from '../../contract/version.ts';
import { buildCallArguments } from '../../presentation/calls.ts';
import { formatBatchScript, sanitizeScriptName, formatShellScript, type Script } from '../../presentation/scripts.ts';
import { hashFrame } from '../../project/hashes.ts';
import type { Project } from '../../project/project.ts';
import { findCopiedOutput } from '../../project/derivation.ts';
import { detectLogoFormat } from '../../report/logo.ts';
import { exactFileExtension, serializeExactFile } from '../import/exact-files.ts';
import { hashResultValues, type ReplayExpectation } from './replay-check.ts';
import { reviewItems, type ReviewedItem } from '../reports/review.ts';

type Kind = 'dataset' | 'model';

const replayProjectName = 'replay.hindcast';
const expectedFile = 'expected.json';

class ScriptWriter {
  readonly #project: Project;
  readonly #files = new Map<string, string | Uint8Array>();
  readonly #lines: Script['lines'][number][] = [];
  readonly #expected: ReplayExpectation[] = [];
  /** Maps a run's id in this project to its id in the replay. */
  readonly #ids = new Map<number, number>();
  /** Maps a kind and name in the replay to the id, in this project, of the version last imported under it. */
  readonly #importedVersions = new Map<string, number>();

  constructor(project: Project) {
    this.#project = project;
  }

  #addCommand(...args: string[]): void {
    this.#lines.push([...args, '--project', replayProjectName]);
  }

  /**
   * Makes a version the newest of its name in the replay, and returns the reference to it.
   * @param inUse The names under which the same run has other versions.
   */
  addInput(kind: Kind, id: number, inUse = new Map<string, number>()): string {
    const { runs } = this.#project;
    const input = this.#project[`${kind}s`].load(id);
    const from = 'frame' in input ? findCopiedOutput(input.derivation) : undefined;
    const sourceRunId = from && this.#ids.get(from.run);
    if (from && sourceRunId && 'frame' in input) {
      // If the run was resumed after its output was used, the output may have changed.
      const output = runs.getOutput(from.run, from.output);
      if (output && hashFrame(output) === hashFrame(input.frame)) return `run:${sourceRunId}/${from.output}`;
    }
    // Runs are numbered afresh, so a copy of an output must not take the name that another's will have.
    const stem = sanitizeScriptName(input.name).replace(/ \(run (\d+)\)$/, ' (original run $1)');
    let name = stem;
    for (let copy = 2; (inUse.get(`${kind} ${name}`) ?? id) !== id; copy++) name = `${stem} (${copy})`;
    inUse.set(`${kind} ${name}`, id);
    if (this.#importedVersions.get(`${kind} ${name}`) === id) return name;
    this.#importedVersions.set(`${kind} ${name}`, id);
    const path = `${kind}s/${id}-${input.name.replace(/[^\w-]+/g, '-').slice(0, 40)}${exactFileExtension}`;
    if (!this.#files.has(path)) this.#files.set(path, serializeExactFile(input));
    this.#addCommand('import', path, '--name', name);
    return name;
  }

  addRun({ id, analysis, name, call, seed, replaces }: RunSummary, result: Result): void {
    const number = this.#ids.size + 1;
    this.#lines.push(`Run ${number}${number === id ? '' : ` (run ${id} in the original)`}: ${name}`);
    const inUse = new Map<string, number>();
    const references = new Map<string, string>();
    for (const input of this.#project.runs.listInputs(id)) {
      const kind = input.dataset === null ? 'model' : 'dataset';
      references.set(`${kind} ${input.reference}`, this.addInput(kind, input[kind] as number, inUse));
    }
    const { options, ...inputs } = renameCallReferences(
      analysis,
      call,
      (kind, reference) => references.get(`${kind} ${reference}`) ?? reference,
    );
    const path = `options/run-${number}.json`;
    this.#files.set(path, `${JSON.stringify(options, null, 2)}\n`);
    const earlier = replaces && this.#ids.get(replaces);
    this.#addCommand(
      ...buildCallArguments(analysis, { ...inputs, options: {} }, seed),
      ...['--options', path, '--name', sanitizeScriptName(name), ...(earlier ? ['--replaces', String(earlier)] : [])],
    );
    this.#ids.set(id, number);
    const { provenance, values } = result;
    this.#expected.push({
      run: number,
      name,
      version: provenance.version,
      engine: provenance.engine,
      numbers: hashResultValues(result),
      values,
    });
  }

  /** The item with the replay's run ids, bound to the run that it currently shows. A missing item is omitted. */
  #convertItem(item: ReportItem, { part }: ReviewedItem): object[] {
    if (part.kind === 'missing') return [];
    const writtenFor = 'writtenFor' in item ? item.writtenFor?.flatMap((id) => this.#ids.get(id) ?? []) : undefined;
    if (!('source' in part && 'run' in item)) return [{ ...item, writtenFor }];
    const run = this.#ids.get(part.source.run);
    const position = 'index' in part && { number: part.index + 1, chosen: undefined };
    const settings =
      item.kind === 'chart'
        ? this.#convertChartSettings(item)
        : 'charts' in item &&
          item.charts && {
            charts: Object.fromEntries(
              Object.entries(item.charts).map(([id, each]) => [id, this.#convertChartSettings(each)]),
            ),
          };
    return [{ ...item, ...settings, writtenFor, run, pinnedTo: item.pinnedTo && run, ...position }];
  }

  /** An overlay from a run that is not replayed is omitted. */
  #convertChartSettings(settings: ChartSettings): ChartSettings {
    const overlays = settings.overlays?.flatMap((overlay): Overlay[] => {
      if (overlay.kind === 'line') return [overlay];
      const run = this.#ids.get(this.#project.runs.findLatest(overlay.run));
      return run ? [{ ...overlay, run }] : [];
    });
    return { ...settings, overlays };
  }

  async addReport({ id, name }: ReportSummary): Promise<void> {
    const { reports } = this.#project;
    const { items, ...settings } = reports.getComposition(id);
    const reviewed = await reviewItems(this.#project, items);
    const missing = reviewed.flatMap(({ part }) => (part.kind === 'missing' ? [`Left out: ${part.message}`] : []));
    this.#lines.push(`Report: ${name}`, ...missing);
    const composition = {
      ...settings,
      writtenFor: undefined,
      items: items.flatMap((item, i) => this.#convertItem(item, reviewed[i])),
    };
    const path = `reports/${id}.json`;
    this.#files.set(path, `${JSON.stringify(composition, null, 2)}\n`);
    const logo = reports.getLogo(id);
    const logoPath = logo && `reports/${id}-logo.${detectLogoFormat(logo)}`;
    if (logoPath) this.#files.set(logoPath, logo);
    this.#addCommand(
      'report',
      '--composition',
      path,
      ...(logoPath ? ['--logo', logoPath] : []),
      '--save',
      sanitizeScriptName(name),
    );
  }

  finish(): NamedBytes[] {
    const { name, datasets, models } = this.#project;
    this.#lines.push('The data and models as they stand, and a check of every run against the original');
    const inUse = new Map<string, number>();
    for (const each of datasets.listNames()) this.addInput('dataset', datasets.findLatestId(each) as number, inUse);
    for (const each of models.list()) this.addInput('model', models.findLatestId(each.name) as number, inUse);
    if (this.#expected.length > 0) this.#addCommand('check-replay', expectedFile);
    const script = {
      title: `Replays the project "${name}" into ${replayProjectName}, beside this file. Written by Hindcast ${version}.`,
      outputFile: replayProjectName,
      lines: this.#lines,
    };
    const files: [string, string | Uint8Array][] = [
      ['replay.sh', formatShellScript(script)],
      ['replay.cmd', formatBatchScript(script)],
      [expectedFile, `[\n${this.#expected.map((each) => JSON.stringify(each)).join(',\n')}\n]\n`],
      ...this.#files,
    ];
    return files.map(([path, contents]) => ({
      name: path,
      bytes: typeof contents === 'string' ? new TextEncoder().encode(contents) : contents,
    }));
  }
}

/**
 * The script replays every finished run in order, on the exact versions that it used, and then the reports. File names
 * are relative to the script's directory.
 */
export async function buildReplayScriptFiles(project: Project): Promise<NamedBytes[]> {
  const writer = new ScriptWriter(project);
  for (const run of project.runs.list()) {
    const result = project.runs.getResult(run.id);
    if (result) writer.addRun(run, result);
  }
  for (const report of project.reports.list()) await writer.addReport(report);
  return writer.finish();
}
