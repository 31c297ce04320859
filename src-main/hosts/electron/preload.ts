/** Bundled into one CommonJS file, as a sandboxed preload must be. */
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { CommandId } from '../../contract/commands.ts';
import type { AppEvent, Bridge } from '../../contract/operations.ts';
import { channels } from './channels.ts';

const bridge: Bridge = {
  call: (operation, request) => ipcRenderer.invoke(channels.call, operation, request),
  subscribe: (listener) => void ipcRenderer.on(channels.event, (_, event: AppEvent) => listener(event)),
  desktop: {
    onCommand: (listener) => void ipcRenderer.on(channels.command, (_, command: CommandId) => listener(command)),
    // The path comes from a file that the user handed over; the page itself can name none.
    async openDropped(file) {
      const path = webUtils.getPathForFile(file as File);
      return path === '' ? undefined : ipcRenderer.invoke(channels.dropped, path);
    },
  },
};

contextBridge.exposeInMainWorld('hindcast', bridge);
