# Rscript test/reference/selection/rules.R, from the root. Every fit is made afresh with lm. Writes rules.json beside it.
us <- read.csv("examples/data/sw-observables.csv")
us <- us[us$date >= "1965Q1" & us$date <= "1994Q4", ]
h <- 2; last <- nrow(us); n <- last - h
y <- us$pinfobs[-(1:h)]
fit <- function(x, rows, w = rep(1, n)) lm.wfit(x[rows, , drop = FALSE], y[rows], w[rows])
ssr <- function(x, rows) sum(fit(x, rows)$residuals^2)
at <- function(x, rows, t = last, ...) sum(coef(fit(x, rows, ...)) * x[t, ])

x <- cbind(1, us$pinfobs, us$dy)
breaks <- 17:(n - 17)
split <- sapply(breaks, function(k) ssr(x, 1:k) + ssr(x, (k + 1):n))
k <- breaks[which.min(split)]
starts <- 1:(n - 30 - 12 - h + 2)
msfe <- sapply(starts, function(m) mean(sapply((n - 29):n, function(j) (y[j] - at(x, m:(j - h), j))^2)))
pilot <- at(cbind(x, x * (1:last - last) / last), which.min(msfe):n)
from <- sapply(1:(n - 11), function(m) at(x, m:n))
tried <- from[last + 1 - ceiling(1.5 * last^(2 / 3)):floor(4 * last^(2 / 3))]
risk <- function(m, a) {
  old <- crossprod(x[seq_len(k - m + 1) + m - 1, , drop = FALSE]); new <- crossprod(x[(k + 1):n, ])
  u <- solve(a * old + new, x[last, ]); shift <- coef(fit(x, 1:k)) - coef(fit(x, (k + 1):n))
  drop((a * u %*% old %*% shift)^2 + u %*% (a^2 * ssr(x, 1:k) / (k - 3) * old + ssr(x, (k + 1):n) / (n - k - 3) * new) %*% u)
}
grid <- c(0, 10^(-120:80 / 40)); a <- grid[which.min(sapply(grid, risk, m = 1))]
local <- function(s, reach) {
  u <- (1:last - s) / reach; z <- cbind(x, x * u); rows <- which(abs(u[1:n]) < 1)
  c(at(z, rows, s, w = 1 - u^2), z[s, ] %*% solve(crossprod(z[rows, ] * sqrt(1 - u[rows]^2)), z[s, ]))
}
reaches <- 4:28 * last / 40
aic <- sapply(reaches, function(reach) {
  each <- sapply(1:n, local, reach = reach); trace <- sum(each[2, ])
  log(mean((y - each[1, ])^2)) + 2 * (trace + 1) / (n - trace - 2)
})
scores <- x[1:n, ] * fit(x, 1:n)$residuals
omega <- sandwich::NeweyWest(lm(y ~ x[1:n, ] - 1), lag = 1, prewhite = FALSE, sandwich = FALSE)
windows <- list(
  optimal = tried[which.min(abs(tried - pilot))], "post-break" = at(x, (k + 1):n),
  "cross-validation" = from[which.min(msfe)], "weighted-average" = weighted.mean(from[starts], 1 / msfe),
  pooled = mean(from), "pooled-break" = mean(from[1:(k + 1)]),
  "trade-off" = at(x, which.min(sapply(1:(k + 1), risk, a = 1)):n), downweighted = at(x, 1:n, w = ifelse(1:n <= k, a, 1)),
  "robust-weights" = at(x, 1:n, w = c(-log(1 - 1:(n - 1) / n), log(n))),
  "average-window" = mean(from[1 + round(seq(0, 0.8 * n, length.out = 10))]),
  "local-linear-smooth" = local(last, reaches[which.min(aic)])[1]
)
tests <- list(
  plain = (n - 6) * (ssr(x, 1:n) / min(split) - 1),
  robust = max(sapply(breaks, function(k) { s <- colSums(scores[1:k, ]); s %*% solve(omega, s) * n / (k * (n - k)) }))
)

x <- cbind(1, us$pinfobs, us$dy, us$dw, us$labobs)
models <- lapply(0:7, function(bits) x[, c(TRUE, TRUE, bitwAnd(bits, c(1, 2, 4)) > 0)])
each <- function(f) sapply(models, f)
forecasts <- each(function(m) at(m, 1:n)); half <- n %/% 2; s2 <- ssr(x, 1:n) / (n - 5)
aic <- each(function(m) AIC(lm(y ~ m[1:n, ] - 1)))
oos <- each(function(m) sum(sapply((half + 1):n, function(t) (y[t] - at(m, 1:(t - h), t))^2)))
early <- each(function(m) AIC(lm(y[1:half] ~ m[1:half, ] - 1))); late <- each(function(m) at(m, (half + 1):n))
selected <- list(
  aic = forecasts[which.min(aic)], bic = forecasts[which.min(each(function(m) BIC(lm(y ~ m[1:n, ] - 1))))],
  mallows = forecasts[which.min(each(function(m) ssr(m, 1:n) / s2 + 2 * ncol(m)))],
  "leave-one-out" = forecasts[which.min(each(function(m) sum(rstandard(lm(y ~ m[1:n, ] - 1), type = "predictive")^2)))],
  "out-of-sample" = forecasts[which.min(oos)], "split-sample" = late[which.min(early)],
  "james-stein" = forecasts[1] + max(0, 1 - s2 / (ssr(models[[1]], 1:n) - ssr(x, 1:n))) * (forecasts[8] - forecasts[1]),
  "bates-granger" = weighted.mean(forecasts, 1 / oos), all = forecasts[8], none = forecasts[1]
)
combined <- list(
  aic = weighted.mean(forecasts, exp(-aic / 2)), "out-of-sample" = weighted.mean(forecasts, exp(-oos / s2)),
  "split-sample" = weighted.mean(late, exp(-early / 2))
)

x <- cbind(1, us$dy, us$dw)
equations <- lapply(list(us$dy, us$dw), function(series) lapply(list(1, 1:2, c(1, 3), 1:3), function(g) {
  made <- lm.fit(x[1:n, g, drop = FALSE], series[-(1:h)])
  list(errors = made$residuals, size = length(g), forecast = sum(coef(made) * x[last, g]))
}))
pairs <- apply(expand.grid(1:4, 1:4), 1, function(g) {
  a <- equations[[1]][[g[1]]]; b <- equations[[2]][[g[2]]]
  c(log(det(crossprod(cbind(a$errors, b$errors)))) + 2 * (a$size + b$size) / n, a$forecast, b$forecast)
})
jsonlite::write_json(
  list(version = R.version.string, windows = windows, tests = tests, selected = selected, combined = combined, var = pairs[2:3, which.min(pairs[1, ])]),
  "test/reference/selection/rules.json", digits = NA, auto_unbox = TRUE, pretty = TRUE
)
