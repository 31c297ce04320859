export const smetsWoutersReference =
  'Smets, F. and R. Wouters (2007). Shocks and frictions in US business cycles: a Bayesian DSGE approach. American Economic Review 97, 586–606.';

export const boivinGiannoniReference =
  'Boivin, J. and M. P. Giannoni (2006). DSGE models in a data-rich environment. NBER Working Paper 12772.';

export const durbinKoopmanReference =
  'Durbin, J. and S. J. Koopman (2002). A simple and efficient simulation smoother for state space time series analysis. Biometrika 89, 603–616.';
