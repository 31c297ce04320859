import type { Configuration } from 'electron-builder';
import { listShippedDirectories } from './build/scripts/shipped-packages.ts';
import { copyRuntimeLibraries, findRuntimeDirectory } from './build/scripts/windows-runtime.ts';
import { appId } from './src-main/contract/version.ts';

const { HINDCAST_HOMEPAGE: homepage, HINDCAST_MAINTAINER: maintainer, CSC_LINK, CSC_NAME } = process.env;

/** A package's name, or its scope. */
const shipped = new Set(
  listShippedDirectories().map((directory) => directory.split('node_modules/').at(-1)?.split('/')[0]),
);
const fileAssociations = [{ ext: 'hindcast', name: 'Hindcast project', mimeType: 'application/x-hindcast' }];
const commandLine = (name: string): { from: string; to: string } => ({ from: `build/bin/${name}`, to: `bin/${name}` });

/** @param platform The system for which the addons in the project directory were built. */
export const createConfiguration = (platform: NodeJS.Platform): Configuration => ({
  appId,
  productName: 'Hindcast',
  artifactName: 'Hindcast-${version}-${os}-${arch}.${ext}',
  directories: { output: 'release', buildResources: 'build' },
  extraMetadata: { desktopName: 'hindcast-desktop.desktop', ...(homepage && { homepage }) },
  files: [
    'dist/**',
    'examples/**',
    'native/build/Release/*.node',
    'src-main/report/*.typ',
    `!node_modules/!(${[...shipped].join('|')})/**`,
    '!node_modules/better-sqlite3/{build,deps,src}/**',
    `!node_modules/better-sqlite3/prebuilds/!(${platform}-${process.arch}.node)`,
    '!node_modules/source-sans/{OTF,VF,WOFF,WOFF2}/**',
  ],
  // Threads, workers and addons then load from plain files, exactly as they do in the tests. There are few of them.
  asar: false,
  // Every addon uses Node-API, so the one built for Node loads in Electron.
  npmRebuild: false,
  async beforePack({ electronPlatformName, arch }) {
    const { Arch } = await import('electron-builder');
    if (electronPlatformName === platform && Arch[arch] === process.arch) return;
    throw new Error(`The addons here are for ${platform} ${process.arch}. Build on the system that is to run it.`);
  },
  afterPack({ appOutDir }) {
    if (platform === 'win32') copyRuntimeLibraries(appOutDir, findRuntimeDirectory());
  },
  electronFuses: {
    // The command line is this binary run as Node, beside which shutting out the inspector would protect nothing.
    runAsNode: true,
    enableNodeCliInspectArguments: true,
    enableNodeOptionsEnvironmentVariable: false,
    grantFileProtocolExtraPrivileges: false,
  },
  publish: null,

  win: {
    target: ['nsis', 'msi', 'portable', 'zip'],
    // The name is the registry class that build/installer.nsh writes.
    fileAssociations: [{ ext: 'hindcast', name: 'Hindcast.Project', description: 'Hindcast project' }],
    extraResources: [commandLine('hindcast.cmd')],
  },
  nsis: {
    artifactName: 'Hindcast-${version}-${os}-${arch}-setup.${ext}',
    oneClick: true,
    perMachine: false,
    packElevateHelper: false,
    include: 'build/installer.nsh',
  },
  // Installs under Program Files, from where AppLocker's default rules let every user run it.
  // WiX warns of font files that are not installed as system fonts.
  msi: { perMachine: true, runAfterFinish: false, warningsAsErrors: false },
  portable: {
    artifactName: 'Hindcast-${version}-${os}-${arch}-portable.${ext}',
    requestExecutionLevel: 'user',
    // Only `true` gives each start its own directory. With a shared one, a second start deletes the first one's files.
    unpackDirName: true,
  },

  mac: {
    target: 'dmg',
    category: 'public.app-category.finance',
    minimumSystemVersion: '13.5',
    // Apple's processors run nothing unsigned, so without a certificate it is signed ad hoc.
    ...(!CSC_LINK && !CSC_NAME && { identity: '-' }),
    fileAssociations,
    extraResources: [commandLine('hindcast')],
  },

  linux: {
    // A .deb must say who maintains it and where.
    target: ['AppImage', 'tar.gz', ...(homepage && maintainer ? ['deb'] : [])],
    maintainer,
    // The name `hindcast` is the command line's.
    executableName: 'hindcast-desktop',
    syncDesktopName: true,
    category: 'Science',
    fileAssociations,
    extraResources: [commandLine('hindcast')],
  },
});

/** electron-builder does not look for this file's name: `npm run package` passes it. */
export default createConfiguration(process.platform);
