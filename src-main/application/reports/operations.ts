import type { NamedBytes } from '../../contract/data.ts';
import { compositionSchema, type Composition, type TypesetReport } from '../../contract/report.ts';
import type { ReportOperation } from '../../contract/report-operations.ts';
import type { Project } from '../../project/project.ts';
import type { Report } from '../../report/content.ts';
import { checkLogo } from '../../report/logo.ts';
import { createExportFile } from '../export/operations.ts';
import type { Handlers } from '../handlers.ts';
import { listRunChoices, createNothingToReportError, reviewComposition, reviewItems } from './review.ts';
import { typesetInThread } from './typesetting.ts';
import type { Workspace } from '../workspace.ts';

type PdfLayout = Pick<Report, 'isOnePage'>;

export function createReportHandlers(
  getWorkspace: () => Workspace,
  notifyChanged: <T>(value: T) => T,
): Handlers<ReportOperation> {
  const getReports = (): Project['reports'] => getWorkspace().project.reports;
  return {
    async 'report.pdf'({ runs, isOnePage }) {
      const { project } = getWorkspace();
      const name = runs?.length === 1 ? project.runs.getSummary(runs[0]).name : project.name;
      return createExportFile(name, 'pdf', await renderProjectPdf(project, runs, { isOnePage }));
    },
    'report.create': ({ name, composition }) => notifyChanged(getReports().create(name, composition)),
    'report.read': ({ id }) => ({
      version: getReports().getSummary(id).version,
      composition: getReports().getComposition(id),
    }),
    'report.save': ({ id, composition, baseVersion }) => notifyChanged(getReports().save(id, composition, baseVersion)),
    async 'report.setLogo'({ id, file }) {
      const reports = getReports();
      return notifyChanged(reports.setLogo(id, file && (await validateLogo(file))));
    },
    'report.choices': ({ run }) => listRunChoices(getWorkspace().project, run),
    'report.review': ({ id, composition }) =>
      reviewComposition(getWorkspace().project, composition, getReports().getSummary(id).name),
    async 'report.typeset'({ id, composition }) {
      const { name } = getReports().getSummary(id);
      const titled = { ...composition, title: composition.title || name };
      const { bytes, itemPositions } = await renderCompositionPdf(
        getWorkspace().project,
        titled,
        getReports().getLogo(id),
      );
      return { ...createExportFile(name, 'pdf', bytes), itemPositions };
    },
  };
}

/** @throws {AnalysisError} Naming the file, unless it can be drawn on a page. */
export async function validateLogo(file: NamedBytes): Promise<Uint8Array> {
  checkLogo(file);
  await typesetInThread({ ...compositionSchema.parse({}), parts: [], logo: file.bytes }, file.name);
  return file.bytes;
}

export async function renderCompositionPdf(
  project: Project,
  { items, ...settings }: Composition & PdfLayout,
  logo?: Uint8Array,
): Promise<TypesetReport> {
  const reviewed = await reviewItems(project, items);
  return typesetInThread({ ...settings, logo, parts: reviewed.map(({ part }) => part) });
}

/**
 * A composition of the full results of the runs `ids`. Default: every finished run that has no update.
 * @param followsUpdates If false, a run that has an update is pinned.
 */
export function composeFullResults(project: Project, ids?: readonly number[], followsUpdates = false): Composition {
  const runs =
    ids?.map((id) => project.runs.getSummary(id)) ??
    project.runs.list().filter(({ status, replacedBy }) => status === 'done' && !replacedBy);
  if (runs.length === 0) throw createNothingToReportError('The project has no finished run to report.');
  const unfinished = runs.find(({ id, status }) => status !== 'done' && !project.runs.getResult(id));
  if (unfinished)
    throw createNothingToReportError(`Run ${unfinished.id} has not finished, so it has no result to report.`);
  return {
    ...compositionSchema.parse({}),
    title: runs.length === 1 ? runs[0].name : project.name,
    items: runs.map(({ id, replacedBy }) => ({
      kind: 'result',
      run: id,
      level: 1,
      ...(!followsUpdates && replacedBy && { pinnedTo: id }),
    })),
  };
}

/** The PDF of the runs given, or of every finished run that has no update. */
export async function renderProjectPdf(
  project: Project,
  ids?: readonly number[],
  layout: PdfLayout = {},
): Promise<Uint8Array> {
  return (await renderCompositionPdf(project, { ...composeFullResults(project, ids), ...layout })).bytes;
}
