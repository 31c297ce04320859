# Rscript pairwise.R > pairwise.json: two naive forecasts of inflation, from the bundled data.
x <- read.csv("../../../examples/data/sw-observables.csv")$pinfobs
t <- 101:200
y <- x[t]; a <- x[t - 4]; b <- (x[t - 4] + x[t - 5] + x[t - 6]) / 3
dm <- function(...) with(forecast::dm.test(y - a, y - b, h = 4, ...), unname(c(statistic, p.value)))
hac <- function(fit, lag) sandwich::NeweyWest(fit, lag = lag, prewhite = FALSE, adjust = FALSE)
adjusted <- (y - a)^2 - (y - b)^2 + (a - b)^2
regression <- lm(y ~ b)
gap <- coef(regression) - c(0, 1)
d <- (y - a)^2 - (y - b)^2
gamma <- drop(acf(d, 5, "covariance", demean = FALSE, plot = FALSE)$acf)

cat(jsonlite::toJSON(list(
  versions = paste(R.version.string, "forecast", packageVersion("forecast"), "sandwich", packageVersion("sandwich")),
  bartlett = dm(varestimator = "bartlett"), truncated = dm(varestimator = "acf"), absolute = dm(varestimator = "bartlett", power = 1),
  clarkWest = mean(adjusted) / sqrt(drop(hac(lm(adjusted ~ 1), 6))),
  bias = c(mean(y - b), sqrt(drop(hac(lm(y - b ~ 1), 6)))),
  mincerZarnowitz = unname(c(coef(regression), sqrt(diag(hac(regression, 6))), gap %*% solve(hac(regression, 6), gap))),
  fluctuation = max(abs(na.omit(filter(d, rep(1, 30))))) / sqrt(30 * (gamma[1] + 2 * sum((1 - 1:5 / 6) * gamma[-1]))),
  bandwidth = sandwich::bwNeweyWest(lm(d ~ 1), prewhite = 0, weights = 1)
), digits = NA, auto_unbox = TRUE))
