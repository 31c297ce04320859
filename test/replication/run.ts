/** Runs every replication and calibration, or those named, and rewrites their sections of the manual. */
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { calibrateFamily, listCalibrationFamilies, loadCalibrationFamily } from '../calibration/harness.ts';
import type { Replication } from './harness.ts';
import { findSectionPage, listReplicationNames, replaceSection } from './sections.ts';

const generators = new Map<string, Replication>();
for (const name of listReplicationNames()) {
  generators.set(name, async () => ((await import(`./${name}.replication.ts`)).default as Replication)());
}
for (const family of listCalibrationFamilies()) {
  generators.set(`calibration-${family}`, async () => calibrateFamily(await loadCalibrationFamily(family)));
}

const requestedNames = process.argv.slice(2);
for (const name of requestedNames.length > 0 ? requestedNames : generators.keys()) {
  const generateSection = generators.get(name);
  if (!generateSection) throw new Error(`No replication or calibration is named "${name}".`);
  const path = findSectionPage(name);
  console.error(`Replicating ${name}`);
  const text = await generateSection();
  console.log(text ?? 'Skipped, as its data are not here.');
  if (text === undefined) continue;
  // The page is read afresh and written after each section, since one can take an hour.
  const options = { ...(await resolveConfig(path)), filepath: path };
  writeFileSync(path, await format(replaceSection(readFileSync(path, 'utf8'), name, text), options));
}
