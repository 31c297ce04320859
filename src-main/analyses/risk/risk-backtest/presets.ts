const variances = ['garch', 'gjr'];
const newsImpactForms = Object.entries({ SAV: 'symmetric', AS: 'asymmetric' });

/** The models of Liu's section 6.1, under the paper's names and in the order of its Table 2. */
export const liuModels = [
  ...Object.entries({ N: 'normal', t: 't' }).flatMap(([distribution, errors]) =>
    variances.map((variance) => ({
      name: `${variance.toUpperCase()}-${distribution}`,
      type: `sd-${variance}`,
      errors,
      mean: 'zero',
    })),
  ),
  ...newsImpactForms.flatMap(([name, news]) => [
    { name, type: 'caviar', news, ratio: 'constant' },
    { name: `${name}-AR`, type: 'caviar', news, ratio: 'autoregressive' },
  ]),
  ...variances.map((type) => ({ name: `AL${type.toUpperCase()}-CP`, type, errors: 'laplace', mean: 'zero' })),
  ...variances.map((variance) => ({ name: `AL${variance.toUpperCase()}-TVP`, type: 'moving-laplace', variance })),
].map((model) => ({ ...model, window: 2000 }));

/** Table 6 of Bauer and Kazak (2025). */
export const bauerKazakModels = [
  ...['garch', 'egarch'].flatMap((type) => ['normal', 't'].map((errors) => ({ type, errors }))),
  { type: 'riskmetrics', decay: 0.97 },
  ...['pareto-tail', 'historical'].map((type) => ({ type })),
  ...['garch', 'egarch', 'riskmetrics'].map((filter) => ({ type: 'filtered-historical', filter, decay: 0.97 })),
].flatMap((model) => [500, 1000].map((window) => ({ ...model, window })));
