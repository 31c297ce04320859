export const factorReferences = {
  stockWatson:
    'Stock, J. H. and M. W. Watson (2002). Macroeconomic forecasting using diffusion indexes. Journal of Business and Economic Statistics 20, 147–162.',
  baiNg:
    'Bai, J. and S. Ng (2002). Determining the number of factors in approximate factor models. Econometrica 70, 191–221.',
  abc: 'Alessi, L., M. Barigozzi and M. Capasso (2010). Improved penalization for determining the number of factors in approximate factor models. Statistics and Probability Letters 80, 1806–1813.',
  hallinLiska:
    'Hallin, M. and R. Liška (2007). Determining the number of factors in the general dynamic factor model. Journal of the American Statistical Association 102, 603–617.',
  twoSided:
    'Forni, M., M. Hallin, M. Lippi and L. Reichlin (2000). The generalized dynamic-factor model: identification and estimation. Review of Economics and Statistics 82, 540–554.',
  oneSided:
    'Forni, M., M. Hallin, M. Lippi and L. Reichlin (2005). The generalized dynamic factor model: one-sided estimation and forecasting. Journal of the American Statistical Association 100, 830–840.',
};
