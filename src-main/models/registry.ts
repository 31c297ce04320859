/** The model registry: the only list of model types. */
import type { z } from 'zod';
import { arimaModel } from './arima/arima.ts';
import { combinationModel } from './combination/combination.ts';
import { dataRichModel } from './data-rich/data-rich-dsge.ts';
import type { ModelDefinition, ModelOptions } from './definition.ts';
import { dsgeModel } from './dsge/dsge.ts';
import { diffusionIndexModel } from './factors/diffusion-index.ts';
import { gdfmModel } from './factors/gdfm.ts';
import { importedModel } from './imported/imported.ts';
import { meanModel, randomWalkModel } from './naive/naive.ts';
import { nowcastModels } from './nowcasting/index.ts';
import { growthAtRiskModel } from './quantile/growth-at-risk.ts';
import { releaseModel } from './release/release-dsge.ts';
import { predictorSelectionModel, varSelectionModel, windowSelectionModel } from './selection/selection.ts';
import type { ModelStructure } from './structure.ts';
import { ucsvModel } from './ucsv/ucsv.ts';
import { bvarModel } from './var/bvar.ts';
import { arModel, varModel } from './var/least-squares.ts';
import { vecmModel } from './vecm/vecm.ts';

export const modelRegistry: readonly ModelDefinition[] = [
  meanModel,
  randomWalkModel,
  arModel,
  arimaModel,
  ucsvModel,
  varModel,
  bvarModel,
  vecmModel,
  diffusionIndexModel,
  gdfmModel,
  dsgeModel,
  dataRichModel,
  releaseModel,
  windowSelectionModel,
  predictorSelectionModel,
  varSelectionModel,
  growthAtRiskModel,
  ...nowcastModels,
  combinationModel,
  importedModel,
];

export function getModelType({ options }: ModelDefinition): string {
  return (options.shape.type as z.ZodLiteral<string>).value;
}

export function findModelDefinition({ type }: Pick<ModelOptions, 'type'>): ModelDefinition {
  const definition = modelRegistry.find((each) => getModelType(each) === type);
  if (!definition) throw new Error(`The model registry has no type "${type}".`);
  return definition;
}

export function getModelStructure(options: ModelOptions): ModelStructure {
  return findModelDefinition(options).getStructure(options);
}

/** The works that these models cite, each once. */
export function listModelReferences(models: readonly Pick<ModelOptions, 'type'>[]): string[] {
  return [...new Set(models.flatMap((model) => findModelDefinition(model).references))];
}
