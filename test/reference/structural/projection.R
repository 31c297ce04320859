# Rscript projection.R > projection.json. R 4.2, AER 1.2-10 and sandwich 3.0-2.
suppressMessages(library(AER))
set.seed(1)
n <- 80
shock <- rnorm(n)
other <- rnorm(n)
z <- round(shock + rnorm(n), 3)
x <- round(c(filter(shock + other, 0.5, "recursive")), 3)
y <- round(c(filter(0.8 * shock - other + rnorm(n), 0.7, "recursive")), 3)
shift <- function(values, lag) values[ifelse((1:n) - lag >= 1, (1:n) - lag, NA)]
controls <- cbind(shift(x, 1), shift(y, 1), shift(z, 1))
summarise <- function(fit, h) {
  c(coef(fit)[["x"]], sqrt(NeweyWest(fit, lag = h + 1, prewhite = FALSE, adjust = FALSE)["x", "x"]))
}
first <- lm(x ~ z + controls)
cat(jsonlite::toJSON(list(
  columns = list(x = x, y = y, z = z),
  ordinary = sapply(0:3, function(h) summarise(lm(shift(y, -h) ~ x + controls), h)),
  instrumented = sapply(0:3, function(h) summarise(ivreg(shift(y, -h) ~ x + controls | z + controls), h)),
  firstStage = coef(first)[["z"]]^2 / c(vcov(first)["z", "z"], vcovHC(first, "HC0")["z", "z"])
), digits = I(13)))
