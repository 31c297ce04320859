/** The sandboxed window, and the only origin that it can reach. */
import type { BrowserWindow, Protocol, Screen, Session } from 'electron';
import { getInstalledPath } from '../../application/installation.ts';
import { readPageFile } from '../../application/page-files.ts';
import { fitWindow, openPlacementStore } from '../../application/settings/window-placement.ts';

export const scheme = 'hindcast';
export const pageUrl = `${scheme}://app/`;

export function servePage(protocol: Protocol, session: Session): void {
  protocol.handle(scheme, async ({ url }) => {
    const file = url.startsWith(pageUrl) ? await readPageFile(new URL(url).pathname.slice(1)) : undefined;
    return file ? new Response(file.bytes, { headers: file.headers }) : new Response(null, { status: 404 });
  });
  const network = { urls: ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*'] };
  session.webRequest.onBeforeRequest(network, (_, answer) => answer({ cancel: true }));
  session.setPermissionRequestHandler((_, permission, answer) => answer(permission === 'clipboard-sanitized-write'));
  // The spelling checker would download its dictionaries.
  session.setSpellCheckerEnabled(false);
}

/** @param isDark Sets the colour that shows until the page is drawn. */
export function createWindow(Window: typeof BrowserWindow, screen: Screen, isDark: boolean): BrowserWindow {
  const placement = openPlacementStore();
  const last = placement.read();
  const workAreas = [screen.getPrimaryDisplay(), ...screen.getAllDisplays()].map(({ workArea }) => workArea);
  const bounds = fitWindow(last?.bounds, workAreas);
  const window = new Window({
    ...bounds,
    minWidth: Math.min(1024, bounds.width),
    minHeight: Math.min(640, bounds.height),
    backgroundColor: isDark ? '#171e26' : '#ffffff',
    title: 'Hindcast',
    webPreferences: {
      preload: getInstalledPath('dist/electron/preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (last?.maximised) window.maximize();
  window.on('close', () =>
    placement.writeIfPossible({ bounds: window.getNormalBounds(), maximised: window.isMaximized() }),
  );
  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => event.preventDefault());
  return window;
}
