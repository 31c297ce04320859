import type { ImpulseResponseOptions } from './options.ts';

const schemeReferences = {
  cholesky: [],
  generalised: [
    'Pesaran, M. H. and Y. Shin (1998). Generalized impulse response analysis in linear multivariate models. Economics Letters 58, 17–29.',
  ],
  'long-run': [
    'Blanchard, O. J. and D. Quah (1989). The dynamic effects of aggregate demand and supply disturbances. American Economic Review 79, 655–673.',
  ],
  sign: [
    'Uhlig, H. (2005). What are the effects of monetary policy on output? Results from an agnostic identification procedure. Journal of Monetary Economics 52, 381–419.',
    'Arias, J. E., J. F. Rubio-Ramírez and D. F. Waggoner (2018). Inference based on structural vector autoregressions identified with sign and zero restrictions. Econometrica 86, 685–720.',
    'Antolín-Díaz, J. and J. F. Rubio-Ramírez (2018). Narrative sign restrictions for SVARs. American Economic Review 108, 2802–2829.',
  ],
  instrument: [
    'Jentsch, C. and K. G. Lunsford (2022). Asymptotically valid bootstrap inference for proxy SVARs. Journal of Business and Economic Statistics 40, 1876–1891.',
  ],
};

const bootstrapReference =
  'Kilian, L. (1998). Small-sample confidence intervals for impulse response functions. Review of Economics and Statistics 80, 218–230.';

export function listReferences({ model, identification: { type } }: ImpulseResponseOptions): string[] {
  return [...schemeReferences[type], ...(model.type === 'var' && type !== 'sign' ? [bootstrapReference] : [])];
}
