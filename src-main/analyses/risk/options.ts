import { choice, option } from '../../contract/options.ts';

export const errorsOption = option(
  choice({ normal: 'Normal', t: 'Student t', 'skewed-t': 'Skewed t', laplace: 'Asymmetric Laplace' }).default('normal'),
  'Errors',
  'The distribution of the standardised returns.',
);

export const meanOption = option(
  choice({ constant: 'Constant', zero: 'Zero', autoregressive: 'Constant and one lag' }).default('constant'),
  'Mean',
  'The expected return.',
);

export const newsOption = option(
  choice({
    symmetric: 'Symmetric absolute value (SAV)',
    asymmetric: 'Asymmetric slope (AS)',
    shifted: 'Asymmetric absolute value (AAV)',
  }).default('symmetric'),
  'News',
  'How the last return moves the value at risk.',
);

export const varianceTitles = { garch: 'GARCH(1,1)', gjr: 'GJR', egarch: 'EGARCH' };
