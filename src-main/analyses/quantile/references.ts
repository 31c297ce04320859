export const heEtAl =
  'He, X., X. Pan, K. M. Tan and W.-X. Zhou. Smoothed quantile regression with large-scale inference. Journal of Econometrics, doi:10.1016/j.jeconom.2021.07.010.';

export const barendse =
  'Barendse, S. (2017). Interquantile expectation regression. Tinbergen Institute Discussion Paper 2017-034/III.';
