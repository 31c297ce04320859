/** What each command of the menus does, and in a browser which key gives it. */
import { commandIds, commands, formatShortcut, type CommandId } from '../../src-main/contract/commands.ts';
import { desktop } from '../bridge.ts';
import { getReferenceAddress, openHelp } from '../screens/help/help.svelte.ts';
import { openNewModelDialog } from '../screens/model/new-model.ts';
import { exportReport, createAndShowReport } from '../screens/report/actions.ts';
import { openStage } from '../screens/round/stage-actions.ts';
import { app } from '../state/app.svelte.ts';
import { getAnalysisDraft } from '../state/drafts.svelte.ts';
import { navigation } from '../state/navigation.svelte.ts';
import { closeProject, importFiles, openProject } from '../state/projects.ts';
import { exportPdf, exportScript } from '../state/runs.ts';

/** The report or run on screen, or with neither the whole project. */
function exportCurrentView(): Promise<void> {
  const { view } = navigation;
  if (view.screen === 'report') return exportReport(view.id);
  const analysis = view.screen === 'analysis' && app.findAnalysis(view.id);
  const run = view.screen === 'run' ? view.id : analysis && getAnalysisDraft(analysis).runId;
  return exportPdf(run ? [run] : undefined);
}

/** On an analysis's form, its entry in the reference; elsewhere the contents. */
function openContextHelp(): void {
  const { view } = navigation;
  const analysis = view.screen === 'analysis' ? app.findAnalysis(view.id) : undefined;
  openHelp(analysis && getReferenceAddress(analysis));
}

const actions: Readonly<Record<CommandId, () => unknown>> = {
  'new-project': () => (navigation.dialog = 'new-project'),
  'open-project': openProject,
  'close-project': closeProject,
  import: importFiles,
  'export-pdf': exportCurrentView,
  'export-script': exportScript,
  settings: () => (navigation.dialog = 'settings'),
  nowcast: () => openStage('nowcast'),
  forecast: () => openStage('forecast'),
  scenario: () => openStage('scenario'),
  'track-record': () => openStage('track-record'),
  briefing: () => openStage('briefing'),
  'new-analysis': () => (navigation.analysisMenuOpen = true),
  'new-model': openNewModelDialog,
  'new-report': createAndShowReport,
  overview: () => navigation.show({ screen: 'overview' }),
  jobs: () => navigation.show({ screen: 'jobs' }),
  round: () => navigation.show({ screen: 'round' }),
  help: openContextHelp,
  shortcuts: () => (navigation.dialog = 'shortcuts'),
  log: () => (navigation.dialog = 'log'),
  licences: () => (navigation.dialog = 'licences'),
};

/** An open dialog may contain unsaved input, so only the help command runs while one is open. */
export function runCommand(id: CommandId): void {
  const isBlocked = id !== 'help' && document.querySelector('dialog:modal') !== null;
  if (!isBlocked && (app.project || !commands[id].needsProject)) void actions[id]();
}

const isMac = navigator.userAgent.includes('Macintosh');
export const modifierName = isMac ? '⌘' : 'Ctrl+';

/** As the user reads it. Undefined if the command has no key in this host. */
export function formatCommandShortcut(id: CommandId): string | undefined {
  return commands[id].keyNeedsDesktop && !desktop ? undefined : formatShortcut(commands[id], modifierName);
}

/** Digits and signs need Shift on some keyboards, so it counts only with letters. */
function formatPressedKeys({ key, code, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): string | undefined {
  if (altKey || (shiftKey && /^\p{L}/u.test(key))) return undefined;
  if (!(isMac ? metaKey : ctrlKey)) return key;
  const digit = key === '/' ? undefined : /^Digit(\d)$/.exec(code)?.[1];
  return modifierName + (digit ?? key.toUpperCase());
}

export function listenForCommands(): void {
  if (desktop) return desktop.onCommand(runCommand);
  addEventListener('keydown', (event) => {
    const keys = event.defaultPrevented ? undefined : formatPressedKeys(event);
    const id = keys && commandIds.find((each) => formatCommandShortcut(each) === keys);
    if (!id) return;
    event.preventDefault();
    runCommand(id);
  });
}
