/** Opening and closing projects, and bringing files into them. Each action shows its own failure. */
import type { NamedBytes } from '../../src-main/contract/data.ts';
import { toFailure } from '../../src-main/contract/errors.ts';
import { checkLimit } from '../../src-main/contract/limits.ts';
import type { AppState } from '../../src-main/contract/operations.ts';
import { call, desktop, unwrapReply } from '../bridge.ts';
import { app } from './app.svelte.ts';
import { savePendingDocuments } from './autosave.svelte.ts';
import { chooseFiles } from './files.ts';
import { importQueue } from './import-queue.svelte.ts';
import { confirmLeaving } from './close-confirmation.ts';
import { navigation } from './navigation.svelte.ts';
import { notices } from './notices.svelte.ts';
import { prompts } from './questions.svelte.ts';

export function checkFileSize({ size }: File): void {
  checkLimit('fileBytes', size, 'Split the file, or leave out the columns that you do not need.');
}

async function readFileBytes(file: File): Promise<NamedBytes> {
  checkFileSize(file);
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

/** The file's name without its ending. */
export function getFileStem({ name }: File): string {
  return name.replace(/\.gz$/i, '').replace(/(?<=.)\.[^.]*$/, '');
}

/** Resolves to whether a project is open afterwards. */
async function switchProject(sendRequest: () => Promise<AppState>, activity: string): Promise<boolean> {
  const state = await notices.attempt(async () => {
    const answer = await sendRequest();
    await app.refresh();
    return answer;
  }, activity);
  return Boolean(state?.project);
}

export async function createProject(name: string): Promise<boolean> {
  if (!(await confirmLeaving('create'))) return false;
  return switchProject(() => call('project.create', { name, example: false }), 'Creating the project…');
}

export function createExampleProject(): Promise<boolean> {
  return switchProject(() => call('project.create', { name: 'Example', example: true }), 'Preparing the example…');
}

/** With no path, lets the user choose the file. */
export async function openProject(path?: string): Promise<void> {
  if (!(await confirmLeaving('open'))) return;
  if (path !== undefined || app.state?.hasDialogs) {
    await switchProject(() => call('project.open', { path }), 'Opening the project…');
    return;
  }
  const [file] = await chooseFiles({ accept: '.hindcast' });
  if (file) await openFile(file);
}

/** Opens the file at its own path if the host can determine it, and otherwise as a copy in the projects directory. */
function openFile(file: File): Promise<boolean> {
  return switchProject(async () => {
    const reply = await desktop?.openDropped(file);
    return reply ? unwrapReply(reply) : call('project.openCopy', { file: await readFileBytes(file) });
  }, `Opening ${file.name}…`);
}

/** For a setting that a project takes only when it is opened. */
export async function reopenProject(path: string): Promise<void> {
  if (!(await confirmLeaving('reopen'))) return;
  await switchProject(async () => {
    await call('project.close', {});
    return call('project.open', { path });
  }, 'Opening the project…');
}

export async function closeProject(): Promise<void> {
  if (await confirmLeaving('close')) await switchProject(() => call('project.close', {}), 'Closing the project…');
}

/** Asks what to do with a file whose name a model has. Undefined if the user goes back. */
async function resolveModelName(
  name: string,
  cause: string,
): Promise<{ name?: string; replace?: boolean } | undefined> {
  const answer = await prompts.ask({
    title: `Replace the model “${name}”?`,
    detail: `${cause} If you replace it, its history keeps the present version, and the files that came with it stay.`,
    answers: ['Keep both', 'Replace'],
    isDestructive: true,
  });
  if (answer === 'Replace') return { replace: true };
  return answer && { name: app.getUnusedName(name, 'models') };
}

async function importModel(model: File, companions: readonly File[]): Promise<void> {
  const files = await Promise.all([model, ...companions].map(readFileBytes));
  await savePendingDocuments();
  const imported = await call('model.import', { files }).catch(async (error: unknown) => {
    const { code, message } = toFailure(error);
    if (code !== 'name-in-use') throw error;
    const choice = await resolveModelName(getFileStem(model), message);
    return choice && call('model.import', { files, ...choice });
  });
  if (!imported) return;
  const { name } = imported;
  await app.refresh();
  navigation.show({ screen: 'model', name });
}

/**
 * Takes whatever the user chose or dropped: a project is opened, `.mod` files become models, and the rest go to the
 * import preview. Files that come with a model are also offered to it. With no project open, one is made.
 */
export async function receiveFiles(files: readonly File[]): Promise<void> {
  if (files.length === 0) return;
  const project = files.find(({ name }) => /\.hindcast$/i.test(name));
  if (project) {
    if (await confirmLeaving('open')) await openFile(project);
    return;
  }
  const models = files.filter(({ name }) => /\.mod$/i.test(name));
  if (models.length > 0 && !app.project && !(await createProject(getFileStem(models[0])))) return;
  const isData = ({ name }: File): boolean => models.length === 0 || /\.(csv|xlsx?)$/i.test(name);
  for (const file of files) {
    const others = files.filter((other) => other !== file);
    if (models.includes(file)) await notices.attempt(() => importModel(file, others), `Reading ${file.name}…`);
    else if (isData(file)) importQueue.add(file);
  }
}

export async function importFiles(): Promise<void> {
  await receiveFiles(await chooseFiles({ multiple: true }));
}
