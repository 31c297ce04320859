/** What the menus and the keys do. Electron's menu, the page's keys and the list of shortcuts all come from here. */

export interface Command {
  readonly label: string;
  readonly menu: 'File' | 'Round' | 'Project' | 'Help';
  /** A function key alone; any other with Ctrl, or ⌘ on a Mac. */
  readonly key?: string;
  /** Browsers reserve this shortcut, so it works only in Electron. */
  readonly keyNeedsDesktop?: boolean;
  readonly needsProject?: boolean;
  /** A line is drawn above it in the menu. */
  readonly startsGroup?: boolean;
}

const table = {
  'new-project': { menu: 'File', label: 'New project…', key: 'N', keyNeedsDesktop: true },
  'open-project': { menu: 'File', label: 'Open project…', key: 'O' },
  'close-project': { menu: 'File', label: 'Close project', needsProject: true },
  import: { menu: 'File', label: 'Import files…', key: 'I', startsGroup: true },
  'export-pdf': { menu: 'File', label: 'Export PDF…', key: 'E', needsProject: true },
  'export-script': { menu: 'File', label: 'Export project as a script…', needsProject: true },
  settings: { menu: 'File', label: 'Settings…', key: ',', startsGroup: true },
  nowcast: { menu: 'Round', label: 'Nowcast', needsProject: true },
  forecast: { menu: 'Round', label: 'Forecast', needsProject: true },
  scenario: { menu: 'Round', label: 'Scenario', needsProject: true },
  'track-record': { menu: 'Round', label: 'Track record', needsProject: true },
  briefing: { menu: 'Round', label: 'Briefing', needsProject: true },
  'new-analysis': { menu: 'Project', label: 'New analysis…', key: 'K', needsProject: true },
  'new-model': { menu: 'Project', label: 'New model…', needsProject: true },
  'new-report': { menu: 'Project', label: 'New report', needsProject: true },
  overview: { menu: 'Project', label: 'Overview', key: '1', needsProject: true, startsGroup: true },
  jobs: { menu: 'Project', label: 'Jobs', key: '2', needsProject: true },
  round: { menu: 'Round', label: 'Update the round…', key: '3', needsProject: true, startsGroup: true },
  help: { menu: 'Help', label: 'Manual', key: 'F1' },
  shortcuts: { menu: 'Help', label: 'Keyboard shortcuts', key: '/' },
  log: { menu: 'Help', label: 'Log', startsGroup: true },
  licences: { menu: 'Help', label: 'Version and licences' },
} as const satisfies Record<string, Command>;

export type CommandId = keyof typeof table;
export const commands: Readonly<Record<CommandId, Command>> = table;
export const commandIds = Object.keys(table) as CommandId[];

/** @param modifier The prefix, such as `Ctrl+`. */
export function formatShortcut({ key }: Command, modifier: string): string | undefined {
  return key?.length === 1 ? modifier + key : key;
}

/** The question before runs are stopped, in the page and in the system's dialog alike. */
export const stopRunsQuestion = {
  title: 'Stop the runs under way?',
  detail: 'Their finished work stays in the project, and you can resume them when you open it again.',
} as const;
