export const galvaoReference =
  'Galvão, A. B. (2017). Data revisions and DSGE models. Journal of Econometrics 196, 215–232.';

export const mankiwShapiroReference =
  'Mankiw, N. G. and M. D. Shapiro (1986). News or noise: an analysis of GNP revisions. Survey of Current Business, May, 20–25.';
