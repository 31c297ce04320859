# Rscript tests.R > tests.json: naive forecasts, and the Giacomini-White tests of the mean against a random walk.
y <- read.csv("../../../examples/data/sw-observables.csv")$pinfobs[1:200]
band <- function(f) cbind(f$mean, f$lower, f$upper)

tests <- lapply(c(1, 4), function(h) {
  origins <- 80:(200 - h)
  of_mean <- y[origins + h] - sapply(origins, function(t) mean(y[(t - 79):t]))
  of_walk <- y[origins + h] - y[origins]
  d <- of_mean^2 - of_walk^2
  t <- mean(d) / sqrt(sandwich::NeweyWest(lm(d ~ 1), lag = h - 1, prewhite = FALSE, adjust = FALSE)[1, 1])
  z <- cbind(tail(d, -h), tail(d, -h) * head(d, -h))
  gamma <- acf(z, lag.max = h, type = "covariance", demean = FALSE, plot = FALSE)$acf
  omega <- gamma[1, , ]
  for (j in seq_len(h - 1)) omega <- omega + (1 - j / h) * (gamma[j + 1, , ] + t(gamma[j + 1, , ]))
  # One step ahead the statistic is also n times the uncentred R-squared of ones on z.
  wald <- if (h == 1) nrow(z) * summary(lm(rep(1, nrow(z)) ~ z - 1))$r.squared else nrow(z) * drop(colMeans(z) %*% solve(omega, colMeans(z)))
  list(
    horizon = h, rmse = sqrt(c(mean(of_mean^2), mean(of_walk^2))),
    unconditional = c(t, 2 * pnorm(-abs(t))), conditional = c(wald, pchisq(wald, 2, lower.tail = FALSE))
  )
})

cat(jsonlite::toJSON(list(
  versions = paste(R.version.string, "forecast", packageVersion("forecast"), "sandwich", packageVersion("sandwich")),
  mean = unclass(band(forecast::meanf(y, 4, level = 90))),
  randomWalk = unclass(band(forecast::naive(y, 4, level = 90))),
  tests = tests
), digits = NA, auto_unbox = TRUE))
