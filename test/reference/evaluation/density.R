# Rscript density.R > density.json: the CRPS by numerical integration, and Berkowitz's tests from arima's likelihoods.
crps <- function(cdf, y) {
  integrate(function(x) cdf(x)^2, -Inf, y, rel.tol = 1e-11)$value + integrate(function(x) (1 - cdf(x))^2, y, Inf, rel.tol = 1e-11)$value
}
z <- 0.3 + 1.2 * sin((1:40)^2) + 0.8 * sin((1:40) / 3)
z[c(7, 8, 21)] <- NA
seen <- which(!is.na(z))
standard <- function(rho) {
  root <- chol(rho^abs(outer(seen, seen, "-")))
  sum(dnorm(backsolve(root, z[seen], transpose = TRUE), log = TRUE)) - sum(log(diag(root)))
}
free <- arima(z, c(1, 0, 0), method = "ML", optim.control = list(reltol = 1e-14))$loglik
statistics <- 2 * (free - c(optimize(standard, c(-0.99, 0.99), maximum = TRUE, tol = 1e-10)$objective, standard(0)))

cat(jsonlite::toJSON(list(
  version = R.version.string,
  studentT = crps(function(x) pt((x - 1) / 2, 5), -0.5),
  mixture = crps(function(x) (pnorm(x, -1, 0.5) + pnorm(x, 0, 1) + pnorm(x, 3, 2)) / 3, 0.7),
  berkowitz = cbind(statistics, pchisq(statistics, 2:3, lower.tail = FALSE))
), digits = NA, auto_unbox = TRUE))
