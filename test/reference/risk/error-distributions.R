# Writes error-distributions.json: fGarch's skewed t, and its fits to skewed returns. Run it in this directory.
suppressMessages({library(fGarch); library(jsonlite)})
set.seed(2)
x <- numeric(1500); h <- 1; e <- 0
for (t in 2:1500) {
  h <- 0.05 + (0.05 + 0.1 * (e < 0)) * e^2 + 0.85 * h
  e <- sqrt(h) * rsstd(1, nu = 6, xi = 0.85)
  x[t] <- round(0.04 - 0.08 * x[t - 1] + e, 4)
}
entry <- function(f, variance, errors, mean) {
  p <- as.list(coef(f)); g <- if (variance == "gjr") p$gamma1 else 0
  list(variance = variance, errors = errors, mean = mean,
       estimates = c(p$mu, p$ar1, p$omega, p$alpha1 * (1 - g)^2, if (g != 0) 4 * p$alpha1 * g, p$beta1, p$shape, p$skew),
       logLikelihood = -unname(f@fit$llh), nextMean = predict(f, 1)$meanForecast, nextVolatility = predict(f, 1)$standardDeviation)
}
fit <- function(formula, ...) garchFit(formula, x, trace = FALSE, ...)
law <- function(xi, p) {
  q <- qsstd(p, nu = 5, xi = xi)
  moment <- function(j, to) integrate(function(z) z^j * dsstd(z, nu = 5, xi = xi), -Inf, to, rel.tol = 1e-11)$value
  list(skew = xi, probability = p, expected = c(q, moment(1, q) / p, moment(2, 0), log(dsstd(q, nu = 5, xi = xi))))
}
write_json(list(returns = x, laws = list(law(0.8, 0.01), law(1.3, 0.025), law(1.6, 0.45)), fits = list(
  entry(fit(~garch(1, 1), cond.dist = "sstd"), "garch", "skewed-t", "constant"),
  entry(fit(~aparch(1, 1), delta = 2, include.delta = FALSE, cond.dist = "sstd"), "gjr", "skewed-t", "constant"),
  entry(fit(~arma(1, 0) + garch(1, 1), cond.dist = "sstd"), "garch", "skewed-t", "autoregressive"),
  entry(fit(~garch(1, 1), include.mean = FALSE, cond.dist = "QMLE"), "garch", "normal", "zero"))),
  "error-distributions.json", digits = 10, auto_unbox = TRUE)
