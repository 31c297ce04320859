# Rscript cox.R writes cox.json: simulated data, and what survival, glmnet, glm and splines make of them.
suppressMessages({ library(survival); library(glmnet); library(splines) })
set.seed(1)
n <- 120
x <- matrix(round(rnorm(3 * n), 3), n)
z <- round(runif(n), 3)
stop <- round(rexp(n, exp(0.8 * x[, 1] + 2 * (z - 0.5) * x[, 2])), 6) + 0.001
event <- rbinom(n, 1, 0.8)
tied <- ceiling(4 * stop)
start <- floor(tied * runif(n) * rbinom(n, 1, 0.5))
quadratic <- function(u) bs(u, knots = 0.5, degree = 2, intercept = TRUE, Boundary.knots = c(0, 1))
control <- coxph.control(eps = 1e-12, toler.chol = 1e-13, iter.max = 50)
grid <- c(0.1, 0.5, 0.8)

plain <- function(ties) {
  fit <- coxph(Surv(start, tied, event) ~ x, ties = ties, control = control)
  list(coefficients = unname(coef(fit)), covariance = unname(vcov(fit)), logLikelihood = fit$loglik[2],
       hazard = with(basehaz(fit, centered = FALSE), hazard[time %in% tied[event == 1]]))
}
# The function whose spline coefficients are `members`, and its standard error, on the grid.
curve <- function(fit, members) {
  b <- quadratic(grid)
  list(logLikelihood = fit$loglik[2], values = c(b %*% coef(fit)[members]),
       errors = sqrt(diag(b %*% vcov(fit)[members, members] %*% t(b))))
}
b <- quadratic(z)
x1 <- x[, 1]; x2 <- x[, 2]
index <- coxph(Surv(tied, event) ~ I(b[, -1]) + I(x1 * b) + I(x2 * b), control = control)
additive <- coxph(Surv(tied, event) ~ I(quadratic((x1 - min(x1)) / diff(range(x1)))[, -1]) +
                    I(quadratic((x2 - min(x2)) / diff(range(x2)))[, -1]), control = control)
capped <- pmin(tied, 10); seen <- event * (tied <= 10)
time <- coxph(Surv(capped, seen) ~ tt(x1) + tt(x2), tt = function(x, t, ...) x * quadratic(t / 10), control = control)
dummy <- as.numeric(x1 > 0)
single <- coxph(Surv(tied, event) ~ dummy, ties = "breslow", control = control)

lambdas <- c(0.2, 0.05, 0.01)
path <- function(y, family) t(as.matrix(glmnet(x, y, family, lambda = lambdas, standardize = FALSE, intercept = family == "cox", thresh = 1e-14)$beta))
binary <- glm(event ~ x, binomial, control = glm.control(1e-14))

jsonlite::write_json(list(
  versions = paste(R.version.string, "survival", packageVersion("survival"), "glmnet", packageVersion("glmnet")),
  x = t(x), z = z, stop = stop, event = event, tied = tied, start = start, grid = grid, lambdas = lambdas,
  efron = plain("efron"), breslow = plain("breslow"),
  index = curve(index, 8:11), time = curve(time, 1:4), additive = additive$loglik[2],
  dummy = list(coefficient = unname(coef(single)), survival = summary(survfit(single, data.frame(dummy = 1)), times = 3)$surv),
  coxLasso = suppressWarnings(path(Surv(stop, event), "cox")), squaredLasso = path(log(stop), "gaussian"),
  logit = list(coefficients = unname(coef(binary)), covariance = unname(vcov(binary)), logLikelihood = c(logLik(binary))),
  cubic = t(unclass(bs(c(0, grid, 1), knots = c(0.2, 0.5), intercept = TRUE))[, ])
), "cox.json", digits = 12, auto_unbox = TRUE)
