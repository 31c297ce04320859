# Rscript shortfall.R writes shortfall.json: simulated data, and what quantreg, lm, splines and sandwich make of them.
suppressMessages({ library(quantreg); library(splines); library(sandwich) })
set.seed(2)
n <- 200
x <- matrix(round(rexp(2 * n), 3), n)
g <- rbinom(n, 1, 0.5)
v <- rbinom(n, 1, 0.5)
d <- ifelse(runif(n) < 0.7, v, rbinom(n, 1, 0.5))
y <- round(sin(2 * x[, 1]) + x[, 2] / 2 + d + rnorm(n), 3)
tau <- 0.25
response <- function(q) q + pmin(y - q, 0) / tau

# Additive model with four splines for each predictor.
spline <- function(u) bs(u, knots = quantile(u, c(1, 2) / 3), degree = 2)
b1 <- spline(x[, 1]); b2 <- spline(x[, 2])
q <- fitted(rq(y ~ b1 + b2, tau))
second <- lm(response(q) ~ b1 + b2)
grid <- c(0.2, 1, 2)
at <- sweep(predict(b1, grid), 2, colMeans(b1))
additive <- list(quantile = unname(q), shortfall = unname(fitted(second)), grid = grid, component = c(at %*% coef(second)[2:5]),
                 errors = sqrt(diag(at %*% vcovHC(second, "HC0")[2:5, 2:5] %*% t(at))))

# Compliers' weights, straight from their definition, with bandwidths 0.8 and 1.5; then the two weighted regressions.
complier <- function(kernel) {
  near <- function(u, h) { gap <- outer(u, u, "-") / h; kernel(gap) * (abs(gap) < 1) }
  smooth <- function(k) pmin(1, pmax(0, c(k %*% v) / rowSums(k)))
  same <- function(u) outer(u, u, "==")
  pi <- pmin(1 - 1e-6, pmax(1e-6, smooth(near(x[, 1], 0.8) * same(g))))
  projection <- smooth(near(x[, 1], 1.5) * near(y, 1.5) * same(g) * same(d))
  kappa <- pmin(1 - 10 / n, pmax(10 / n, 1 - d * (1 - projection) / (1 - pi) - (1 - d) * projection / pi))
  beta <- coef(rq(y ~ d + x[, 1] + g, tau, weights = kappa))
  gamma <- coef(lm(response(c(cbind(1, d, x[, 1], g) %*% beta)) ~ d + x[, 1] + g, weights = kappa))
  list(weights = kappa, quantile = unname(beta), shortfall = unname(gamma))
}

jsonlite::write_json(list(
  versions = paste(R.version.string, "quantreg", packageVersion("quantreg")),
  x = t(x), g = g, v = v, d = d, y = y, additive = additive,
  order2 = complier(function(u) 0.75 * (1 - u^2)), order4 = complier(function(u) 15 / 32 * (3 - 10 * u^2 + 7 * u^4)),
  firstStageF = anova(lm(d ~ x[, 1] + g), lm(d ~ x[, 1] + g + v))$F[2]
), "shortfall.json", digits = 11, auto_unbox = TRUE)
