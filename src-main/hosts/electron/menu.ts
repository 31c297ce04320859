/** The table of commands as Electron's menu. */
import type { MenuItemConstructorOptions as Item } from 'electron';
import { maxRecentProjects } from '../../application/settings/known-projects.ts';
import { commandIds, commands, formatShortcut, type Command, type CommandId } from '../../contract/commands.ts';
import type { KnownProject } from '../../contract/operations.ts';

interface MenuState {
  readonly hasProject: boolean;
  readonly recent: readonly KnownProject[];
  run(command: CommandId): void;
  open(path: string): void;
}

const separator: Item = { type: 'separator' };

export function buildMenuTemplate({ hasProject, recent, run, open }: MenuState, platform = process.platform): Item[] {
  const isMac = platform === 'darwin';
  const recentMenu: Item = {
    label: 'Open recent',
    enabled: recent.length > 0,
    submenu: recent.slice(0, maxRecentProjects).map(({ name, path }) => ({
      // A single & would mark the next letter as the item's key.
      label: (recent.some((other) => other.name === name && other.path !== path) ? path : name).replaceAll('&', '&&'),
      click: () => open(path),
    })),
  };
  const buildCommandItems = (id: CommandId): Item[] => [
    ...(commands[id].startsGroup ? [separator] : []),
    {
      id,
      label: commands[id].label,
      accelerator: formatShortcut(commands[id], 'CmdOrCtrl+'),
      enabled: hasProject || !commands[id].needsProject,
      click: () => run(id),
    },
    ...(id === 'open-project' ? [recentMenu] : []),
  ];
  const buildMenuItems = (menu: Command['menu']): Item[] =>
    commandIds.filter((id) => commands[id].menu === menu && !(isMac && id === 'settings')).flatMap(buildCommandItems);
  const buildRoleItems = (...names: Item['role'][]): Item[] => names.map((role) => ({ role }));
  const macMenu: Item = {
    label: 'Hindcast',
    submenu: [
      ...buildRoleItems('about'),
      ...buildCommandItems('settings'),
      separator,
      ...buildRoleItems('services', 'hide', 'hideOthers', 'unhide'),
      separator,
      ...buildRoleItems('quit'),
    ],
  };
  return [
    ...(isMac ? [macMenu] : []),
    { label: '&File', submenu: [...buildMenuItems('File'), separator, ...buildRoleItems(isMac ? 'close' : 'quit')] },
    { role: 'editMenu' },
    { label: '&View', submenu: buildRoleItems('resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen') },
    { label: '&Round', submenu: buildMenuItems('Round') },
    { label: '&Project', submenu: buildMenuItems('Project') },
    ...(isMac ? buildRoleItems('windowMenu') : []),
    { role: 'help', label: '&Help', submenu: buildMenuItems('Help') },
  ];
}
