# Rscript nested.R > nested.json: the nested-model tests from refitted regressions, in the papers' matrix form.
Y <- as.matrix(read.csv("../../../examples/data/sw-observables.csv")[1:160, c("dy", "pinfobs", "robs")])
lrv <- function(z, lag) { # Bartlett, about zero
  z <- as.matrix(z); n <- nrow(z); total <- crossprod(z)
  for (j in seq_len(lag)) {
    g <- crossprod(z[-(1:j), , drop = FALSE], z[1:(n - j), , drop = FALSE])
    total <- total + (1 - j / (lag + 1)) * (g + t(g))
  }
  total / n
}
lagged <- function(Z, p, t) cbind(1, do.call(cbind, lapply(0:(p - 1), function(l) Z[t - l, , drop = FALSE])))
iterate <- function(B, x, h) {
  for (i in 1:h) { y <- drop(x %*% B); x <- c(1, y, x[-1])[seq_along(x)] }
  y[1]
}
errors <- function(Z, p, h, direct, rolling = FALSE) sapply(80:(160 - h), function(t) {
  lead <- if (direct) h else 1
  s <- ((if (rolling) t - 80 else 0) + p):(t - lead)
  Z[t + h, 1] - iterate(qr.solve(lagged(Z, p, s), Z[s + lead, , drop = FALSE]), drop(lagged(Z, p, t)), h / lead)
})
own <- Y[, 1, drop = FALSE]
point <- function(...) {
  a <- errors(own, 2, 4, ...); b <- errors(Y, 2, 4, ...)
  unname(c(sum(a^2 - b^2) / mean(b^2), forecast::dm.test(a, b, h = 4)$statistic, sum(a * (a - b)) / mean(b^2)))
}

# West's tests of an iterated AR(3) against a VAR(1), four steps ahead, with numerical derivatives.
parts <- function(Z, p) {
  s <- p:159; X <- lagged(Z, p, s); B <- qr.solve(X, Z[s + 1, , drop = FALSE]); u <- Z[s + 1, , drop = FALSE] - X %*% B
  G <- t(sapply(80:156, function(t) sapply(seq_along(B), function(i) {
    step <- replace(0 * B, i, 1e-20i)
    Im(iterate(B + step, drop(lagged(Z, p, t)), 4)) / 1e-20
  })))
  h <- t(sapply(seq_along(s), function(i) kronecker(u[i, ], solve(crossprod(X) / length(s), X[i, ]))))
  list(e = errors(Z, p, 4, FALSE), G = G, h = h, s = s)
}
west <- function(f, F, h, s, origins) {
  weight <- 1 - log(2)
  cross <- lrv(cbind(f - mean(f), h[match(origins, s), ]), 6)[1, -1]
  drop(sqrt(length(f)) * mean(f) / sqrt(lrv(f - mean(f), 6) + 2 * weight * (F %*% cross + F %*% lrv(h, 6) %*% F)))
}
a <- parts(own, 3); b <- parts(Y, 1); both <- cbind(a$h, b$h[-(1:2), ]); now <- 5:77; made <- Y[84:160, 1] - b$e

# Three nesting models, directly, two steps ahead.
u <- cbind(errors(own, 1, 2, TRUE), errors(Y[, 1:2], 1, 2, TRUE), errors(Y, 1, 2, TRUE), errors(Y, 2, 2, TRUE))
f <- 2 * u[, 1] * (u[, 1] - u[, -1])
V <- sandwich::lrvar(f, type = "Newey-West", lag = 1, prewhite = FALSE, adjust = FALSE)

# Real time: output growth two steps ahead, from 1983Q4, against first releases.
long <- read.csv("../../../examples/data/simulated-vintages.csv")
dates <- sort(unique(c(long$date, long$vintage)))
vintage <- function(end) { # the one that ends at this row
  rows <- long[long$vintage <= dates[end + 1], ]
  rows <- rows[order(rows$date, rows$vintage), ]
  as.matrix(rows[!duplicated(rows$date, fromLast = TRUE), c("dy", "dc", "dinve")])
}
vintages <- lapply(1:262, function(end) if (end >= 118) vintage(end))
origins <- 118:260
model <- function(columns) {
  x <- t(sapply(origins, function(t) lagged(vintages[[t]][, columns, drop = FALSE], 1, t)))
  u <- sapply(origins, function(t) {
    Z <- vintages[[t]][, columns, drop = FALSE]
    vintages[[t + 2]][t + 2, 1] - lagged(Z, 1, t) %*% qr.solve(lagged(Z, 1, 1:(t - 2)), Z[3:t, 1])
  })
  X <- lagged(vintages[[262]][, columns, drop = FALSE], 1, 1:260); r <- lm.fit(X, vintages[[262]][3:262, 1])$residuals
  list(u = u, f = 2 * colMeans(u * x), B = solve(crossprod(X) / 260), h = X * r, variance = mean(r^2))
}
small <- model(1); first <- model(1:2); second <- model(c(1, 3))
weight <- 1 - log(1 + 144 / 118) / (144 / 118)
D <- first$B - rbind(cbind(small$B, 0), 0)
nested <- small$u^2 - first$u^2; d <- first$u^2 - second$u^2
FB <- c(-first$f %*% first$B, second$f %*% second$B); h <- cbind(first$h, second$h)
Sdd <- 143 * sandwich::lrvar(d, type = "Newey-West", lag = 4, prewhite = FALSE, adjust = FALSE)
Omega <- Sdd + 2 * weight * (FB %*% lrv(cbind(d - mean(d), h[origins, ]), 4)[1, -1] + FB %*% lrv(h, 4) %*% FB)

cat(jsonlite::toJSON(list(
  versions = paste(R.version.string, "forecast", packageVersion("forecast"), "sandwich", packageVersion("sandwich")),
  iterated = point(FALSE), direct = point(TRUE), rolling = point(FALSE, TRUE),
  west = c(
    west(a$e^2 - b$e^2, c(colMeans(-2 * a$e * a$G), colMeans(2 * b$e * b$G)), both, a$s, 80:156),
    west(a$e * (a$e - b$e), c(colMeans((b$e - 2 * a$e) * a$G), colMeans(a$e * b$G)), both, a$s, 80:156),
    west(b$e * made, colMeans((b$e - made) * b$G), b$h, b$s, 80:156),
    west(b$e[now] * b$e[now - 4], -colMeans(b$e[now - 4] * b$G[now, ] + b$e[now] * b$G[now - 4, ]), b$h, b$s, 84:156)),
  joint = c(colMeans(f) %*% solve(V, colMeans(f)), max(colMeans(f) / sqrt(diag(V)))),
  movingAverage = unname(coef(arima(diff(Y[, 2]), c(0, 0, 3), include.mean = FALSE, method = "CSS",
    optim.control = list(reltol = 1e-15, ndeps = rep(1e-6, 3))))),
  realTimeNested = c(sqrt(143) * mean(nested) / sqrt(2 * weight * first$f %*% D %*% lrv(first$h, 4) %*% D %*% first$f),
    sum(nested) / mean(first$u^2), max(Re(eigen(D %*% lrv(first$h, 4))$values)) / first$variance),
  realTime = sqrt(143) * mean(d) / sqrt(c(Omega, Sdd))
), digits = NA, auto_unbox = TRUE))
