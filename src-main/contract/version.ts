import manifest from '../../package.json' with { type: 'json' };

export const version: string = manifest.version;

/** The installed application's identifier in the operating system. */
export const appId = 'app.hindcast';
