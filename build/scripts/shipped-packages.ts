/** The packages that an installer carries as files. Everything else is inside the bundles. */
import lock from '../../package-lock.json' with { type: 'json' };

/** These packages have binaries or data files. The rest are bundled, since hundreds of small modules load slowly. */
export const unbundledPackages = [
  'better-sqlite3',
  '@napi-rs/canvas',
  '@myriaddreamin/typst-ts-node-compiler',
  'open',
  'source-sans',
];

const locked = lock.packages as Record<string, { dependencies?: object; optionalDependencies?: object } | undefined>;

/** As Node would find it: in the package's own node_modules, or in the nearest above. */
function resolvePackagePath(name: string, from: string): string {
  const path = `${from}${from && '/'}node_modules/${name}`;
  return locked[path] || from === ''
    ? path
    : resolvePackagePath(name, from.slice(0, Math.max(0, from.lastIndexOf('/node_modules/'))));
}

/** The directories of those packages and of all that they need, on any system, whether installed here or not. */
export function listShippedDirectories(): string[] {
  const directories = new Set(unbundledPackages.map((name) => resolvePackagePath(name, '')));
  for (const directory of directories) {
    const { dependencies, optionalDependencies } = locked[directory] ?? {};
    for (const name of Object.keys({ ...dependencies, ...optionalDependencies }))
      directories.add(resolvePackagePath(name, directory));
  }
  return [...directories];
}
