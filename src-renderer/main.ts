import './state/validation.ts';
import { catalogue } from './state/catalogue.ts';
import { mount } from 'svelte';
import App from './App.svelte';
import { call } from './bridge.ts';
import { listenForCommands } from './shell/commands.ts';
import { app } from './state/app.svelte.ts';
import { showWithdrawnRunFailure } from './state/drafts.svelte.ts';
import './styles/theme.css';
import './styles/base.css';
import './styles/controls.css';

function logError(error: unknown): void {
  if (error instanceof Error)
    call('app.logError', { message: error.message, stack: error.stack }).catch(() => undefined);
}

addEventListener('error', ({ error }) => logError(error));
addEventListener('unhandledrejection', ({ reason }) => logError(reason));
app.connect(catalogue, showWithdrawnRunFailure);
listenForCommands();
mount(App, { target: document.body });
