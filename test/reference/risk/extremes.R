# Writes extremes.json from simulated losses. Run it in this directory.
suppressMessages({library(evd); library(quantreg); library(jsonlite)})
set.seed(1)
x <- round(rt(800, 3), 4); sorted <- sort(x, decreasing = TRUE); k <- 80; u <- sorted[k + 1]
tight <- list(reltol = 1e-14, maxit = 2000)
copies <- rep(1:3, length.out = k)
gamma <- mean(log(sorted[1:k] / u))
pareto <- unname(fpot(x, u, control = tight)$estimate)
level <- function(p) u + qgpd(1 - p / 0.1, 0, pareto[1], pareto[2])

# Lp-quantiles, with orders 2.4 and 1.8, at a tail of 0.005
root <- function(f, ends) uniroot(f, ends, tol = 1e-13)$root
share <- function(r, v) sum(pmax(x - v, 0)^(r - 1)) / sum(abs(x - v)^(r - 1))
lp <- function(r, e) root(function(v) share(r, v) - e, range(x))
ell <- function(p, q) beta(p, 1 / gamma - p + 1) / beta(q, 1 / gamma - q + 1)
w <- (0.1 / 0.005)^gamma; base <- lp(1.8, 0.1)
multipliers <- c(limit = ell(2.4, 1.8), intermediate = root(function(c) lp(2.4, c * 0.1) - base, c(0.1, 5)),
  extreme = share(2.4, w * base) / share(1.8, w * base), dual = root(function(d) lp(1.8, 0.1 / d) - lp(2.4, 0.1), c(0.2, 5)))
grid <- 1:900 / 1000
shortfall <- function(e) { m <- 800 * e; (sum(sorted[1:floor(m)]) + (m - floor(m)) * sorted[floor(m) + 1]) / m }
transition <- list(multipliers = unname(multipliers),
  losses = unname(c(w * lp(2.4, 0.1), ell(2.4, 1)^gamma * w * u, multipliers[c(2, 3, 1)]^gamma * w * base, lp(2.4, 0.005))),
  limitError = abs(ell(2.4, 1.8) / gamma^2 * (digamma(1 / gamma - 1.4) - digamma(1 / gamma - 0.8))) * gamma / sqrt(k),
  validFrom = max(grid[sapply(grid, function(t) lp(1.6, 1 - t) >= lp(1.2, 1 - t))]),
  pelve = root(function(c) shortfall(c * 0.1) - u, c(1, 9)))
population <- function(density, from) root(function(v)
  0.995 * integrate(function(z) (z - v)^1.4 * density(z), v, Inf, rel.tol = 1e-10)$value -
  0.005 * integrate(function(z) (v - z)^1.4 * density(z), from, v, rel.tol = 1e-10)$value, c(2, 20))

# The three steps under weights, with a threshold level of 0.7
n <- 900; d <- data.frame(group = rbinom(n, 1, 0.5), size = round(runif(n, -1, 1), 3), exposure = round(runif(n, 0.3, 1), 2), weight = round(rexp(n), 2) + 0.01)
d$loss <- with(d, rbinom(n, 1, exposure * plogis(0.5 + group + size)) * round(exp(0.5 * group + size) * rgpd(n, 0.01, 1, 0.4), 4))
link <- structure(list(linkfun = function(mu) qlogis(mu / d$exposure), linkinv = function(eta) d$exposure * plogis(eta),
  mu.eta = function(eta) d$exposure * dlogis(eta), valideta = function(eta) TRUE, name = "exposed"), class = "link-glm")
logit <- function(link) unname(coef(glm(loss > 0 ~ group + size, quasibinomial(link), d, weights = weight, start = c(0, 0, 0), epsilon = 1e-15)))
s <- d[d$loss > 0, ]; X <- cbind(1, s$group, s$size)
threshold <- unname(coef(rq(log(loss) ~ group + size, 0.7, s, weights = weight)))
check <- function(b) { r <- s$loss - exp(X %*% b); sum(s$weight * r * (0.7 - (r < 0))) }
literal <- threshold; for (i in 1:10) literal <- optim(literal, check, control = tight)$par
z <- drop(s$loss - exp(X %*% threshold)); above <- z > 1e-9
deviance <- function(b) -sum((s$weight * mapply(dgpd, z, 0, exp(X %*% b[1:3]), exp(b[4] + b[5] * s$group), log = TRUE))[above])
tail <- optim(c(0, 0, 0, -1, 0), deviance, method = "BFGS", control = c(tight, list(ndeps = rep(1e-5, 5))))$par

write_json(list(losses = x, hill = c(gamma, u * (0.1 / 0.005)^gamma), pareto = pareto,
  weighted = unname(fpot(rep(sorted[1:k], copies), u, control = tight)$estimate),
  risk = c(level(0.01), integrate(level, 0, 0.01, rel.tol = 1e-7)$value / 0.01), transition = transition,
  population = list(Pareto = population(function(z) 3 / z^4, 1), `Fréchet` = population(function(z) dfrechet(z, shape = 3), 0), Student = population(function(z) dt(z, 3), -Inf)),
  units = as.list(d), steps = list(logit = logit("logit"), exposed = logit(link), threshold = threshold, literal = literal, tail = tail)),
  "extremes.json", digits = 10, auto_unbox = TRUE)
