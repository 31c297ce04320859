import { computePrincipalComponents } from '../../econometrics/factors/principal-components.ts';
import { defineModel, createModelOptions } from '../definition.ts';
import { option } from '../../contract/options.ts';
import { countStaticFactors, listSmallPanelWarnings, resolveMaxStaticFactors } from './counting.ts';
import {
  factorRequest,
  formatFactorChoice,
  getFactorStructure,
  formatTargetLags,
  buildPanelChoices,
  resolvePanelNames,
  describePanelPreparation,
  factorRegressionOptions,
  regressionUncertainty,
  fitFactorRegressions,
  prepareWindowPanel,
} from './factor-regression.ts';
import { listPanelWarnings } from './panel.ts';
import { getWindow } from '../information-set.ts';
import { factorReferences } from './references.ts';

export const diffusionIndexModel = defineModel({
  options: createModelOptions(
    {
      type: 'diffusion-index',
      title: 'Diffusion index',
      description: "Stock and Watson's regression of the target on a large panel's principal components.",
    },
    {
      factors: option(
        factorRequest.default('bic'),
        'Factors',
        'The number of principal components, or the criterion that chooses it in each window.',
      ),
      ...factorRegressionOptions,
    },
  ),
  references: [factorReferences.stockWatson],
  getStructure: (options) => getFactorStructure('principal-components', options),
  label: ({ factors }) => (typeof factors === 'number' ? `Diffusion index (${factors})` : 'Diffusion index'),
  setUp(options, request) {
    const { factors, maxFactors } = options;
    const series = resolvePanelNames(request, options.series, { factors, maxFactors });
    return {
      series,
      description:
        `A direct regression for each horizon on ${formatFactorChoice(options, 'principal component')} of ` +
        `${series.length} series and ${formatTargetLags(options)}. ${describePanelPreparation(options)}`,
      uncertainty: regressionUncertainty,
      cost: 10 + request.targets.length * request.horizons.length * (factors === 'bic' ? 4 : 0.5),
      fit(informationSet, random) {
        const window = getWindow(informationSet);
        const panel = prepareWindowPanel(window, series, request, options);
        const factorCount = factors === 'bic' ? undefined : countStaticFactors(panel, { factors, maxFactors }, random);
        const components = computePrincipalComponents(
          panel.x,
          factorCount?.count ?? resolveMaxStaticFactors(panel, options),
        );
        const fittedModel = fitFactorRegressions(window, { panel, factors: components.factors }, request, options);
        return {
          ...fittedModel,
          choices: { ...buildPanelChoices(panel, options), ...fittedModel.choices },
          warnings: [
            ...listPanelWarnings(panel),
            ...(factorCount && typeof factors === 'string'
              ? [...listSmallPanelWarnings(panel), ...factorCount.warnings]
              : []),
            ...(fittedModel.warnings ?? []),
          ],
        };
      },
    };
  },
});
