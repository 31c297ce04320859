# Writes garch.json: simulated returns, with the fits of fGarch and evd. Run it in this directory.
suppressMessages({library(fGarch); library(evd); library(jsonlite)})
set.seed(1)
x <- numeric(1500); h <- 1; e <- 0
for (t in seq_along(x)) {
  h <- 0.05 + (0.05 + 0.1 * (e < 0)) * e^2 + 0.85 * h
  e <- sqrt(h) * rstd(1, nu = 6)
  x[t] <- round(0.04 + e, 4)
}
fit <- function(law, leverage) {
  f <- if (leverage) garchFit(~aparch(1, 1), x, delta = 2, include.delta = FALSE, cond.dist = law, trace = FALSE)
       else garchFit(~garch(1, 1), x, cond.dist = law, trace = FALSE)
  p <- as.list(coef(f)); g <- if (leverage) p$gamma1 else 0
  list(variance = if (leverage) "gjr" else "garch", errors = if (law == "std") "t" else "normal",
       mean = p$mu, coefficients = c(p$omega, p$alpha1 * (1 - g)^2, if (leverage) 4 * p$alpha1 * g, p$beta1),
       shape = I(as.numeric(p$shape)), logLikelihood = -unname(f@fit$llh), next_sd = predict(f, 1)$standardDeviation)
}
u <- sort(-x, decreasing = TRUE)[151]
pareto <- fpot(-x, u, control = list(reltol = 1e-14))$estimate
level <- u + qgpd(1 - 0.01 / 0.1, 0, pareto[1], pareto[2])
beyond <- integrate(function(p) u + qgpd(1 - p / 0.1, 0, pareto[1], pareto[2]), 0, 0.01, rel.tol = 1e-9)$value / 0.01
write_json(list(returns = x, fits = list(fit("norm", FALSE), fit("std", FALSE), fit("norm", TRUE), fit("std", TRUE)),
  robustErrors = unname(garchFit(~garch(1, 1), x, cond.dist = "QMLE", trace = FALSE)@fit$se.coef),
  pareto = unname(c(pareto, -level, -beyond)),
  student = c(qstd(0.025, nu = 5), integrate(function(z) z * dstd(z, nu = 5), -Inf, qstd(0.025, nu = 5), rel.tol = 1e-10)$value / 0.025)),
  "garch.json", digits = 10, auto_unbox = TRUE)
