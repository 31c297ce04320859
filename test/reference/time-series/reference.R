# Rscript reference.R, with R 4.2 and forecast 8.20. It simulates the series that the other scripts read, and writes r.json.
suppressMessages(library(forecast))
set.seed(20)
n <- 141
level <- 800 + cumsum(0.6 + rnorm(n, sd = 0.5)) + arima.sim(list(ar = c(1.3, -0.45)), n, sd = 0.6)
arma <- 2 + arima.sim(list(ar = c(0.6, -0.3), ma = 0.5), n)
indicator <- 50 + cumsum(0.3 + rnorm(n))
seasonal <- 20 + cumsum(rnorm(n, sd = 0.4)) + rep(c(3, -1, -4, 2), length = n) +
  diffinv(rnorm(n - 4, sd = 0.15), 4) + rnorm(n, sd = 0.6)
related <- 5 + 0.8 * indicator + arima.sim(list(ar = 0.7), n)
data <- lapply(list(level = level, arma = arma, indicator = indicator, seasonal = seasonal, related = related),
  function(x) round(as.numeric(x), 3))
write.csv(as.data.frame(data), "data.csv", row.names = FALSE, quote = FALSE)
data$gapped <- replace(data$level, c(2, 40, 41, 139), NA)

fit <- function(series, order, seasonal = c(0, 0, 0), regressor = FALSE) {
  rows <- 1:(n - 4)
  # A series near zero and a large kappa make the approximately diffuse start exact to about 1e-6.
  shift <- if (order[2] + seasonal[2] > 0) data[[series]][1] else 0
  x <- if (regressor) cbind(indicator = data$indicator)
  model <- stats::arima(ts(data[[series]][rows] - shift, frequency = 4), order, seasonal, xreg = x[rows, , drop = FALSE],
    method = "ML", kappa = 1e9, optim.control = list(reltol = 1e-13, maxit = 1000))
  model$call$xreg <- x[rows, , drop = FALSE]
  ahead <- predict(model, 4, newxreg = x[-rows, , drop = FALSE])
  list(series = series, order = order, seasonalOrder = seasonal, regressor = regressor, logLikelihood = model$loglik,
    coefficients = unname(model$coef), standardErrors = unname(sqrt(diag(model$var.coef))),
    means = ahead$pred + shift, forecastErrors = ahead$se)
}
search <- function(series) {
  model <- auto.arima(ts(data[[series]], frequency = 4), approximation = FALSE)
  list(series = series, order = model$arma[c(1, 6, 2)], seasonalOrder = model$arma[c(3, 7, 4)], aicc = model$aicc)
}
decompose <- function(period, window, robust) {
  parts <- stl(ts(data$seasonal, frequency = period), window, robust = robust)$time.series
  list(period = period, window = window, robust = robust, seasonal = parts[, "seasonal"], trend = parts[, "trend"])
}
result <- list(
  arima = list(fit("arma", c(2, 0, 1)), fit("arma", c(0, 0, 3)), fit("level", c(1, 1, 1)), fit("level", c(0, 2, 2)),
    fit("gapped", c(2, 1, 0)), fit("seasonal", c(0, 1, 1), c(0, 1, 1)), fit("seasonal", c(1, 0, 1), c(1, 1, 1)),
    fit("related", c(1, 0, 0), regressor = TRUE), fit("related", c(1, 1, 1), regressor = TRUE)),
  searches = lapply(c("arma", "level", "seasonal", "indicator", "related"), search),
  stl = list(decompose(4, 11, TRUE), decompose(4, 7, FALSE), decompose(12, 13, TRUE)))

toJson <- function(x) {
  if (is.list(x) && !is.null(names(x))) return(paste0("{", paste0('"', names(x), '":', sapply(x, toJson), collapse = ","), "}"))
  if (is.list(x)) return(paste0("[", paste(sapply(x, toJson), collapse = ","), "]"))
  text <- if (is.character(x)) paste0('"', x, '"') else if (is.logical(x)) tolower(x) else sprintf("%.12g", as.numeric(x))
  if (length(x) == 1) text else paste0("[", paste(text, collapse = ","), "]")
}
writeLines(toJson(result), "r.json")
