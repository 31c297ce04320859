import { johansenReference } from '../../../models/vecm/level-sample.ts';
import { defineAnalysis } from '../../definition.ts';
import { prepareCointegration } from './estimation.ts';
import { cointegrationOptions } from './options.ts';
import { buildCointegrationResult } from './result.ts';

export const cointegration = defineAnalysis({
  id: 'cointegration',
  title: 'Cointegration',
  group: 'regression',
  help: "Do these trending series share a long-run relation? Runs Johansen's and Engle and Granger's tests, and estimates the relations and the speeds at which the series return to them.",
  references: [
    johansenReference,
    'Engle, R. F. and C. W. J. Granger (1987). Co-integration and error correction: representation, estimation, and testing. Econometrica 55, 251–276.',
    'Doornik, J. A. (1998). Approximations to the asymptotic distributions of cointegration tests. Journal of Economic Surveys 12, 573–593.',
  ],
  needs: { data: 'required', model: 'none' },
  options: cointegrationOptions,
  presets: [
    {
      id: 'term-structure',
      title: 'The US term structure',
      description: 'The ten-year, one-year and three-month Treasury rates.',
      data: ['example:us-quarterly'],
      options: { series: ['GS10', 'GS1', 'TB3MS'] },
    },
  ],
  prepare: (options, resources) => prepareCointegration(options, resources.data()),
  run: buildCointegrationResult,
});
