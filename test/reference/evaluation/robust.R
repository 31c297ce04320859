# Rscript robust.R > robust.json: the three papers' formulas as printed, with every regression refitted by lm.fit and
# long-run covariances from sandwich. Inflation, two quarters ahead, from the first 160 rows of the bundled data.
data <- na.omit(read.csv("../../../examples/data/sw-observables.csv"))[1:160, ]
h <- 2
origins <- 1:(160 - h)
y <- data$pinfobs[origins + h]
n <- length(y)
own <- cbind(1, data$pinfobs[origins])
rate <- cbind(own, data$robs[origins])
growth <- cbind(own, data$dy[origins])

lrv <- function(z, lag) NROW(z) * sandwich::NeweyWest(lm(z ~ 1), lag = lag, prewhite = FALSE, adjust = FALSE)
coefs <- function(x, R, scheme) t(sapply((R + h):n, function(t) {
  rows <- switch(scheme, expanding = 1:(t - h), rolling = (t - h - R + 1):(t - h), fixed = 1:R)
  lm.fit(x[rows, ], y[rows])$coefficients
}))
forecasts <- function(x, R, scheme) rowSums(x[(R + h):n, ] * coefs(x, R, scheme))
B <- function(x) solve(crossprod(x) / n)

mixed <- function(R, lag) {
  t <- (R + h):n; P <- length(t)
  f0 <- forecasts(own, R, "expanding"); f1 <- forecasts(rate, R, "rolling"); e <- y[t] - f0
  f <- e^2 - (y[t] - f1)^2 + (f0 - f1)^2
  g <- drop((own[t, ] * e) %*% B(own) %*% (2 * colMeans((f0 - f1) * own[t, ])))
  S <- lrv(cbind(f, g), lag)
  sqrt(P) * mean(f) / sqrt(S[1, 1] + 2 * (1 - R / P * log(1 + P / R)) * (S[1, 2] + S[2, 2]))
}

west <- function(R, scheme) {
  t <- (R + h):n; P <- length(t); p <- P / R
  f <- forecasts(rate, R, scheme); e <- y[t] - f
  lambda <- switch(scheme, expanding = c(1, 2) * (1 - log(1 + p) / p), rolling = 1 - 1 / (c(2, 3) * p), fixed = c(0, p))
  FB <- colMeans((e - f) * rate[t, ]) %*% B(rate)
  S <- lrv(cbind(e * f, rate[t, ] * e), 3)
  c(mean(e * f), sqrt((S[1, 1] + 2 * lambda[1] * FB %*% S[-1, 1] + lambda[2] * FB %*% S[-1, -1] %*% t(FB)) / P))
}

windows <- floor(0.15 * n):(n - floor(0.15 * n))
sweep <- function(scheme) {
  paths <- sapply(windows, function(R) {
    t <- (R + h):n
    f <- sapply(list(own, rate, growth), forecasts, R, scheme); e <- y[t] - f
    scaled <- function(z) sum(z) / sqrt(drop(lrv(z, 2)) * n)
    wald <- function(L) drop(colSums(as.matrix(L)) %*% solve(lrv(L, 2), colSums(as.matrix(L)))) / n
    c(nonNested = scaled(e[, 2]^2 - e[, 3]^2), nested = scaled(e[, 1]^2 - e[, 2]^2 + (f[, 1] - f[, 2])^2),
      unbiasedness = wald(e[, 2]), efficiency = wald(e[, 2] * cbind(1, f[, 2], data$dy[t])),
      encompassing = wald(e[, 2] * f[, 3]), serial = wald(tail(e[, 2], -h) * head(e[, 2], -h)))
  })
  apply(abs(paths) * rbind(1, sign(paths[2, ]), 1, 1, 1, 1), 1, function(path) c(max(path), mean(path)), simplify = FALSE)
}
latest <- sapply(windows, function(R) sum(lm.fit(tail(rate, R), tail(y, R))$coefficients * c(1, data$pinfobs[160], data$robs[160])))

gmm <- function(R, count, lag) {
  t <- (R + h):n; P <- length(t)
  b1 <- coefs(rate, R, "expanding"); b2 <- coefs(growth, R, "expanding")
  moments <- function(b1, b2) {
    f1 <- rowSums(rate[t, ] * b1); f2 <- rowSums(growth[t, ] * b2); g1 <- own[t, 2] * b1[, 2]; g2 <- own[t, 2] * b2[, 2]; Y <- y[t]
    unname(cbind(Y * f1, Y * f2, f1^2, f2^2, Y, f1, f2, g1 * Y, g2 * Y, g1 * f1, g1 * f2, g2 * f2, g2 * f1)[, 1:count])
  }
  m <- moments(b1, b2); mu <- colMeans(m)
  # The moments are quadratic in the coefficients, so central differences are exact.
  F <- sapply(1:6, function(j) {
    step <- matrix(1:6 == j, P, 6, byrow = TRUE)
    colMeans(moments(b1 + step[, 1:3], b2 + step[, 4:6]) - moments(b1 - step[, 1:3], b2 - step[, 4:6])) / 2
  })
  FB <- cbind(F[, 1:3] %*% B(rate), F[, 4:6] %*% B(growth))
  scores <- cbind(rate[t, ] * (y[t] - rowSums(rate[t, ] * b1)), growth[t, ] * (y[t] - rowSums(growth[t, ] * b2)))
  V <- lrv(cbind(m, scores), lag); i <- 1:count; Pi <- 1 - log(1 + P / R) / (P / R)
  Omega <- V[i, i] + Pi * (FB %*% V[-i, i] + V[i, -i] %*% t(FB)) + 2 * Pi * FB %*% V[-i, -i] %*% t(FB)
  pairs <- rbind(c(1, 3), c(2, 4), c(5, 6), c(5, 7), c(8, 10), c(8, 11), c(9, 12), c(9, 13))[1:(if (count == 4) 2 else 8), ]
  Q <- diag(count)[pairs[, 1], ] - diag(count)[pairs[, 2], ]
  cc <- c(-2, 2, 1, -1, rep(0, count - 4))
  S <- Q %*% Omega %*% t(Q)
  cA <- cc %*% (diag(count) - Omega %*% t(Q) %*% solve(S, Q))
  c(plain = sqrt(P) * sum(cc * mu) / sqrt(drop(cc %*% V[i, i] %*% cc)), estimate = cA %*% mu,
    statistic = sqrt(P) * cA %*% mu / sqrt(cA %*% Omega %*% t(cA)), J = P * t(Q %*% mu) %*% solve(S, Q %*% mu))
}

cat(jsonlite::toJSON(list(
  versions = paste(R.version.string, "sandwich", packageVersion("sandwich")),
  mixed = mixed(40, 4),
  west = sapply(c("expanding", "rolling", "fixed"), west, R = 60, simplify = FALSE),
  rolling = sweep("rolling"), expanding = sweep("expanding"),
  averaged = c(mean(latest), sigma(lm(tail(y, max(windows)) ~ tail(rate, max(windows)) - 1))),
  four = gmm(80, 4, 3), thirteen = gmm(80, 13, 3)
), digits = NA, auto_unbox = TRUE))
