/** The example project. Filling it takes seconds, so the build does that once, and the application copies the file. */
import { readFile } from 'node:fs/promises';
import { writeUserFile } from '../formats/disk.ts';
import { Project } from '../project/project.ts';
import { listExampleNames } from './import/examples.ts';
import { builtExamplePath } from './installation.ts';
import { addExamples } from './project-operations.ts';
import { addExampleBriefing } from './runs/example-briefing.ts';

export async function buildExampleProject(path: string): Promise<void> {
  const project = Project.open(path, { create: true });
  try {
    await addExamples(project, [...listExampleNames('data'), ...listExampleNames('models')]);
    await addExampleBriefing(project);
  } finally {
    project.close();
  }
}

export async function createExampleProject(path: string): Promise<void> {
  if (builtExamplePath) writeUserFile(path, await readFile(builtExamplePath));
  else await buildExampleProject(path);
}
