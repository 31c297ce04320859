/** The names under which a call's files and examples enter a project, chosen so that they replace none of the user's work. */
import type { Dataset } from '../../project/datasets.ts';
import { hashFrame, hashModel } from '../../project/hashes.ts';
import type { Model } from '../../project/models.ts';
import type { Project } from '../../project/project.ts';
import { findFreeName } from '../items/names.ts';
import { isRelated } from './similarity.ts';

/** @param isConflict Whether the input must not be saved under a name. */
function avoidConflict<Input extends { name: string }>(
  input: Input,
  suffix: 'file' | 'example',
  isConflict: (name: string) => boolean,
): Input {
  return isConflict(input.name) ? { ...input, name: findFreeName(`${input.name} (${suffix})`, isConflict) } : input;
}

/**
 * A file becomes the next version of the dataset of its name, unless that is edited, has import settings, or is
 * unrelated.
 */
export function nameDataFile({ datasets }: Project, file: Dataset): Dataset {
  return avoidConflict(file, 'file', (name) => {
    const id = datasets.findLatestId(name);
    if (id === undefined) return false;
    const { settings = {}, columnMatches = [] } = datasets.getImportRecord(id) ?? {};
    const isEdited = file.original ? datasets.isEdited(name) : datasets.getDerivation(id) !== undefined;
    return (
      isEdited ||
      Object.keys(settings).length + columnMatches.length > 0 ||
      !isRelated(datasets.getSummary(id), file.frame)
    );
  });
}

/** A file becomes the next version of the model of its name, unless that was edited in the project. */
export function nameModelFile({ models }: Project, file: Model): Model {
  return avoidConflict(file, 'file', (name) => models.isEdited(name));
}

/** An example shares its name only with a dataset that is identical to it. */
export function nameExampleDataset({ datasets }: Project, example: Dataset): Dataset {
  return avoidConflict(example, 'example', (name) => {
    const id = datasets.findLatestId(name);
    return (
      id !== undefined &&
      (datasets.getHash(id) !== hashFrame(example.frame) || datasets.getDerivation(id) !== undefined)
    );
  });
}

/** An example shares its name only with a model that is identical to it, and has no draft. */
export function nameExampleModel({ models }: Project, example: Model): Model {
  return avoidConflict(example, 'example', (name) => {
    const id = models.findLatestId(name);
    return (
      id !== undefined &&
      (hashModel(models.load(id).source) !== hashModel(example.source) || models.getSummary(name).hasDraft)
    );
  });
}
