# Writes covar.json: evd's tail dependence functions, and CoVaR on one sample by R's own optimiser and integrals. Run it in this directory.
suppressMessages({library(evd); library(jsonlite)})
tail <- function(x, y, ...) x + y + log(pbvevd(cbind(1 / x, 1 / y), mar1 = c(1, 1, 1), ...))
families <- c(tail(0.3, 1.2, dep = 0.6, model = "log"), tail(0.3, 1.2, dep = 2.5, model = "hr"),
              tail(0.3, 1.2, dep = 0.6, asy = c(0.5, 0.8), model = "alog"))
set.seed(3); n <- 600; m <- 60
w <- matrix(rnorm(2 * n), n); w[, 2] <- 0.6 * w[, 1] + 0.8 * w[, 2]
z <- round((w + 0.8 * abs(rnorm(n))) / sqrt(rchisq(n, 4) / 4) - 0.7, 5); x <- z[, 1]; y <- z[, 2]
double <- function(f, a, b, c, d) integrate(Vectorize(function(u) integrate(function(v) f(u, v), c, d, rel.tol = 1e-8)$value), a, b, rel.tol = 1e-7)$value
root <- function(f, range) uniroot(f, range, tol = 1e-9)$root

a <- (n + 0.5 - rank(x)) / m; b <- (n + 0.5 - rank(y)) / m
top <- sort(y, decreasing = TRUE); index <- mean(log(top[1:30] / top[31]))
extreme <- function(model, range, power) {
  target <- sum(pmax(0, 1 - a^(power + 1)) / (power + 1) * pmax(0, 1 - b)) / m
  R <- function(u, v, dep) tail(u, v, dep = dep, model = model)
  dep <- root(function(dep) double(function(u, v) u^power * R(u, v, dep), 0, 1, 0, 1) - target, range)
  s <- root(function(s) R(1, s, dep) - 0.05, c(0.05, 10))
  c(dep, (s * 0.02 / 0.05)^-index * top[51] * (50 / (n * 0.05))^index)
}

skewt <- function(u, v, p) {
  u <- (u - p[1]) / exp(p[3]); v <- (v - p[2]) / exp(p[4]); r <- tanh(p[5]); nu <- exp(p[8])
  q <- (u^2 - 2 * r * u * v + v^2) / (1 - r^2)
  (1 + q / nu)^(-nu / 2 - 1) / (pi * sqrt(1 - r^2) * exp(p[3] + p[4])) * pt((p[6] * u + p[7] * v) * sqrt((nu + 2) / (q + nu)), nu + 2)
}
p <- nlminb(c(0, 0, 0, 0, 0.5, 0.1, 0.1, 1.5), function(p) -sum(log(skewt(x, y, p))))$par
parametric <- root(function(c) double(function(u, v) skewt(u, v, p), 4, Inf, c, Inf) - 0.001, c(3, 30))

u <- scale(x)[, 1]; v <- scale(y)[, 1]; r <- sqrt(u^2 + v^2); radii <- sort(r, decreasing = TRUE); k <- 5:(n / 2)
nu <- 1 / unname(coef(lm(sapply(k, function(k) mean(log(radii[1:k] / radii[k + 1]))) ~ k, weights = k))[1])
limit <- function(u, v, p) {
  v <- v * exp(p[4]); q <- (u^2 - 2 * tanh(p[1]) * u * v + v^2) / (1 - tanh(p[1])^2)
  q^(-nu / 2 - 1) * pt((p[2] * u + p[3] * v) * sqrt((nu + 2) / q), nu + 2)
}
origin <- p[1:2]; u <- (x - origin[1]) / sd(x); v <- (y - origin[2]) / sd(y); r <- sqrt(u^2 + v^2)
far <- r >= sort(r, decreasing = TRUE)[0.15 * n]
p <- nlminb(c(0.5, 0, 0, 0), function(p) -sum(log(limit(u[far] / r[far], v[far] / r[far], p) /
  integrate(function(t) limit(cos(t), sin(t), p), 0, 2 * pi, rel.tol = 1e-10)$value)))$par
mass <- function(c) double(function(u, v) limit(u, v, p), 1, Inf, c, Inf); all <- mass(-Inf)
slope <- root(function(c) mass(c) / all - 0.05, c(0.5, 10))

write_json(list(families = families, x = x, y = y, logistic = extreme("log", c(0.3, 0.95), 0), huslerReiss = extreme("hr", c(0.5, 5), 1),
  empirical = top[51] * (50 / (n * 0.02 * sort(b[a <= 1])[3]))^index, parametric = parametric,
  limit = origin[2] + sd(y) * slope * (4 - origin[1]) / sd(x)), "covar.json", digits = 10, auto_unbox = TRUE)
