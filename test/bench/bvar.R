# Times R's BVAR: hierarchical draws and their forecasts. Arguments: a CSV of the series, lags, horizon, draws.
# It runs two short chains and extrapolates linearly, so that its optimisation is counted once.
arguments <- commandArgs(trailingOnly = TRUE)
suppressMessages(library(BVAR))
data <- as.matrix(read.csv(arguments[1]))
lags <- as.integer(arguments[2])
variances <- apply(data, 2, function(series) {
  lagged <- embed(series, lags + 1)
  summary(lm(lagged[, 1] ~ lagged[, -1]))$sigma^2
})
# With wider bounds its normal equations become singular for 21 series.
priors <- bv_priors(
  hyper = c("lambda", "soc", "sur"),
  mn = bv_minnesota(lambda = bv_lambda(min = 0.01, max = 2), psi = bv_psi(mode = variances), var = 1e7),
  soc = bv_soc(min = 0.05, max = 10),
  sur = bv_sur(min = 0.05, max = 10)
)
measure <- function(count) {
  set.seed(1)
  time <- system.time({
    fit <- bvar(data, lags, n_draw = count + 10, n_burn = 10, priors = priors, verbose = FALSE)
    predict(fit, horizon = as.integer(arguments[3]))
  })
  time[["user.self"]] + time[["sys.self"]]
}
counts <- c(100, 1000)
invisible(measure(20))
seconds <- sapply(counts, measure)
cat(sprintf('{"seconds": %f}\n', seconds[1] + diff(seconds) / diff(counts) * (as.integer(arguments[4]) - counts[1])))
