# Writes regression.json: Rscript test/reference/quantile/regression.R
suppressMessages({ library(quantreg); library(conquer); library(sandwich); library(jsonlite) })
set.seed(1)
n <- 160
x <- round(cbind(rnorm(n), 50 + 10 * runif(n), rbinom(n, 1, 0.3)), 3)
y <- round(drop(x %*% c(1, 0.1, -1)) + (1 + 0.5 * x[, 3]) * rt(n, 4), 4)
w <- round(rexp(n), 2) * rbinom(n, 1, 0.9)
exact <- lapply(c(0.033, 0.263, 0.517, 0.913), function(tau) {
  fit <- rq(y ~ x, tau)
  list(tau = tau, coefficients = unname(coef(fit)), weighted = unname(coef(rq(y ~ x, tau, weights = w))),
       errors = unname(suppressWarnings(summary(fit, se = "ker"))$coefficients[, 2]))
})
kernels <- c(gaussian = "Gaussian", logistic = "logistic", uniform = "uniform", epanechnikov = "parabolic", triangular = "triangular")
smoothed <- lapply(kernels, function(kernel) drop(conquer(x, y, 0.2, kernel, h = 0.4, tol = 1e-11)$coeff))
interval <- conquer(x, y, 0.2, h = 0.4, tol = 1e-11, ci = "asymptotic")$asyCI
q <- fitted(rq(y ~ x, 0.263))
second <- lm(I(q + pmin(y - q, 0) / 0.263) ~ x)
shortfall <- list(coefficients = unname(coef(second)), white = unname(sqrt(diag(vcovHC(second, "HC0")))),
                  neweyWest = unname(sqrt(diag(NeweyWest(second, 4, prewhite = FALSE, adjust = FALSE)))))
versions <- sapply(c("quantreg", "conquer", "sandwich"), function(name) paste(name, packageVersion(name)))
write_json(list(versions = versions, x = x, y = y, weights = w, exact = exact, smoothed = smoothed,
                sandwichErrors = (interval[, 2] - interval[, 1]) / (2 * qnorm(0.975)), shortfall = shortfall,
                stackloss = unname(as.matrix(stackloss))),
           "test/reference/quantile/regression.json", digits = NA, auto_unbox = TRUE)
