# Rscript bsvarsigns.R > bsvarsigns.json. Needs bsvarSIGNs 3.0.0.9000 and jsonlite.
suppressMessages(library(bsvarSIGNs))
set.seed(1)
n <- 4
lags <- 2
impact <- matrix(c(1, .5, .3, -.2, -.6, 1, .4, .3, .2, -.5, 1, .4, 0, .3, -.4, .8), n)
y <- matrix(0, 42, n)
for (t in 3:42) y[t, ] <- 0.6 * y[t - 1, ] + 0.2 * y[t - 1, c(2, 3, 4, 1)] + impact %*% rnorm(n)
y <- round(y, 3)
Y <- y[3:42, ]
X <- cbind(y[2:41, ], y[1:40, ], 1)

# The weights of zeros at horizons 0, 1 and 3 on two shocks, from the peer's numerical volume element.
zeros <- array(NA, c(n, n, 4))
zeros[1, 1, 1] <- zeros[3, 1, 4] <- zeros[2, 2, 2] <- 0
Z <- bsvarSIGNs:::get_Z(zeros)
zeroWeights <- lapply(1:4, function(i) {
  B <- matrix(rnorm(9 * n, sd = 0.3), 9)
  factor <- t(chol(crossprod(matrix(rnorm(8 * n), 8)) / 8))
  Q <- .Call("_bsvarSIGNs_rzeroQ", Z, .Call("_bsvarSIGNs_stacked_irf", Z, B, factor, lags))
  logWeight <- .Call("_bsvarSIGNs_log_weight_zero", Z, B, solve(factor), Q, lags)
  list(coefficients = B[c(9, 1:8), ], factor = factor, rotation = t(Q), logWeight = logWeight)
})

# Quantiles of the responses to the first shock at horizons 0 and 1, stacked.
sampleQuantiles <- function(signs, narrative, draws) {
  specification <- specify_bsvarSIGN$new(y, p = lags, sign_irf = signs, sign_narrative = narrative)
  specification$no_dummy_observations()
  posterior <- estimate(specification, S = draws, show_progress = FALSE)$posterior
  responses <- sapply(1:draws, function(s) {
    first <- posterior$Theta0[, 1, s]
    c(first, posterior$A[, 1:n, s] %*% first)
  })
  list(quantiles = t(apply(responses, 1, quantile, c(.16, .5, .84))), effectiveSampleSize = posterior$ess)
}
signs <- array(NA, c(n, n, 2))
signs[1, 1, 1] <- 1
signs[2, 1, 2] <- 1
withZeros <- signs
withZeros[3, 1, 1] <- withZeros[4, 1, 2] <- 0
row <- which.max(resid(lm(Y[, 1] ~ X - 1))[1:39])
narrative <- list(
  specify_narrative(start = row + lags, type = "S", sign = 1, shock = 1),
  specify_narrative(start = row + lags, periods = 2, type = "A", sign = 1, shock = 1, var = 1)
)

# The normal-inverse-Wishart posterior that the peer samples, with the constant moved to the first row.
prior <- specify_bsvarSIGN$new(y, p = lags, sign_irf = signs)$prior
psi <- prior$hyper[3 + 1:n]
V <- diag(diag(prior$V) * c(prior$hyper[3]^2 / rep(psi, lags), 1))
niw <- .Call("_bsvarSIGNs_niw_cpp", Y, X, t(prior$A), V, diag(psi), prior$nu)
order <- c(9, 1:8)
cat(jsonlite::toJSON(list(
  x = X[, order], y = Y, zeroWeights = zeroWeights, narrativeRow = row - 1,
  posterior = list(mean = niw[[1]][order, ], precision = solve(niw[[2]])[order, order], scale = niw[[3]], degreesOfFreedom = c(niw[[4]])),
  zeros = sampleQuantiles(withZeros, list(), 4000),
  narrative = sampleQuantiles(signs, narrative, 6000)
), digits = I(13), auto_unbox = TRUE))
