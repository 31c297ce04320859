# Writes caviar.json. Run from the root of the repository.
library(quantreg)
library(fGarch)
r <- read.csv("examples/data/simulated-risk-forecasts.csv")$return
n <- length(r)
tau <- 0.05
carry <- function(x, b) as.numeric(stats::filter(c(0, x[-n]), b, "recursive"))

# Asymmetric-slope CAViaR: given the persistence b it is a linear quantile regression.
first <- sort(r[1:300])[15]
given <- function(b) {
  x <- cbind(carry(rep(1, n), b), carry(pmax(r, 0), b), carry(pmax(-r, 0), b))
  rq(r - first * b^(0:(n - 1)) ~ x - 1, tau)
}
grid <- seq(0.5, 0.99, 0.001)
b <- grid[which.min(sapply(grid, function(b) given(b)$rho))]
fit <- given(b)
beta <- append(coef(fit), b, 1)
# The standard errors are those of the regression on the gradient of the quantile.
gradient <- cbind(fit$x[, 1], carry(r - resid(fit), b), fit$x[, 2:3])
errors <- summary(rq(resid(fit) ~ gradient - 1, tau), se = "ker")$coefficients[, 2]

# Value at risk as a line in the RiskMetrics volatility.
sigma <- sqrt(0.06 * carry(r^2, 0.94) + mean(r^2) * 0.94^(0:(n - 1)))
line <- coef(rq(r ~ sigma, tau))

# GJR in the standard deviation.
a <- coef(garchFit(~ aparch(1, 1), r, delta = 1, include.delta = FALSE, include.mean = FALSE, trace = FALSE))
deviation <- c(a["omega"], a["alpha1"] * (1 - a["gamma1"]), 2 * a["alpha1"] * a["gamma1"], a["beta1"])

peer <- list(beta = beta, tickLoss = fit$rho / n, errors = errors, line = line, deviation = deviation)
jsonlite::write_json(lapply(peer, unname), "test/reference/risk/caviar.json", digits = NA)
