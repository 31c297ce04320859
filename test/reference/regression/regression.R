# Writes regression.json: Rscript test/reference/regression/regression.R
suppressMessages({ library(AER); library(strucchange); library(urca); library(jsonlite) })
d <- read.csv("examples/data/us-quarterly.csv")
shift <- function(x, k) c(rep(NA, k), head(x, -k))
change <- function(x) c(NA, diff(x))
f <- data.frame(du = change(d$UNRATE), g = 100 * change(log(d$GDPC1)), spread = d$GS10 - d$TB3MS, r = d$FEDFUNDS, u = d$UNRATE,
                p = 400 * change(log(d$GDPDEF)))
f <- transform(f, g1 = shift(g, 1), g2 = shift(g, 2), p1 = shift(p, 1), p2 = shift(p, 2), r1 = shift(r, 1), s4 = shift(spread, 4))
errors <- function(v) unname(sqrt(diag(v)))
test <- function(x) list(statistic = unname(x$statistic), pValue = unname(x$p.value))

s <- na.omit(f[c("du", "g", "g1", "g2", "spread")])
fit <- lm(du ~ g + g1 + g2 + spread, s)
neweyWest <- NeweyWest(fit, 5, prewhite = FALSE, adjust = FALSE)
wald <- linearHypothesis(fit, c("g + g1 + g2 = -0.4", "2 * spread = g2"), vcov. = neweyWest)
squares <- embed(resid(fit)^2, 5)
# The corrected cosine variance of one coefficient, from dense matrices.
cosine <- function(fit, j) {
  X <- model.matrix(fit); u <- resid(fit); n <- nrow(X)
  rho <- sum(u[-1] * u[-n]) / sum(u^2)
  S <- rho^abs(outer(1:n, 1:n, "-")); w <- (X %*% solve(crossprod(X)))[, j]; M <- diag(n) - X %*% solve(crossprod(X), t(X))
  A <- sapply(1:floor(0.6 * n^(2 / 3)), function(k) sqrt(2) * cos(pi * k * (1:n - 0.5) / n) * w)
  G <- t(A) %*% M %*% S %*% M %*% A
  se <- sqrt(sum((t(A) %*% u)^2) * drop(w %*% S %*% w) / sum(diag(G)))
  c(se, 2 * pt(-abs(coef(fit)[[j]]) / se, sum(diag(G))^2 / sum(G^2)))
}
ols <- list(coefficients = unname(coef(fit)), classical = errors(vcov(fit)), robust = errors(vcovHC(fit, "HC1")),
  jackknife = errors(vcovHC(fit, "HC3")), neweyWest = errors(neweyWest), cosine = sapply(1:5, function(j) cosine(fit, j)),
  rSquared = summary(fit)$r.squared, adjustedRSquared = summary(fit)$adj.r.squared, logLikelihood = as.numeric(logLik(fit)),
  durbinWatson = unname(dwtest(fit)$statistic), wald = list(statistic = wald$F[2], pValue = wald$`Pr(>F)`[2]),
  serialCorrelation = test(bgtest(fit, 4, type = "F")), heteroskedasticity = test(bptest(fit)),
  arch = nrow(squares) * summary(lm(squares[, 1] ~ squares[, -1]))$r.squared,
  normality = unname(tseries::jarque.bera.test(resid(fit))$statistic),
  chow = test(sctest(du ~ g + g1 + g2 + spread, data = s, type = "Chow", point = 97)),
  supF = max(Fstats(du ~ g + g1 + g2 + spread, data = s)$Fstats),
  firstRolling = unname(coef(lm(du ~ g + g1 + g2 + spread, s[1:60, ]))), lastRolling = unname(coef(lm(du ~ g + g1 + g2 + spread, tail(s, 60)))))

s <- na.omit(f[c("r", "r1", "u", "p", "p1", "p2")])
fit <- ivreg(r ~ r1 + u + p | r1 + u + p1 + p2, data = s)
diagnostics <- summary(fit, diagnostics = TRUE)$diagnostics
iv <- list(coefficients = unname(coef(fit)), classical = errors(vcov(fit)), robust = errors(vcovHC(fit, "HC1")),
  neweyWest = errors(NeweyWest(fit, 5, prewhite = FALSE, adjust = FALSE)), count = nrow(s),
  firstStage = diagnostics[1, 3], exogeneity = diagnostics[2, 3], sargan = diagnostics[3, 3],
  andersonRubin = anova(lm(r ~ r1 + u, s), lm(r ~ r1 + u + p1 + p2, s))$F[2])

pair <- na.omit(f[c("g", "spread")])
granger <- grangertest(g ~ spread, order = 3, data = pair)
g <- pair$g
correlogram <- list(acf = drop(acf(g, 8, plot = FALSE)$acf)[-1], pacf = drop(pacf(g, 8, plot = FALSE)$acf),
  ccf = drop(ccf(g, pair$spread, 8, plot = FALSE)$acf), ljungBox = test(Box.test(g, 8, "Ljung-Box")))

y <- log(d$GDPC1)
unitRoot <- list(dfGls = sapply(c("constant", "trend"), function(model) ur.ers(y, "DF-GLS", model, lag.max = 4)@teststat),
  phillipsPerron = unname(PP.test(y)$statistic), phillipsPerronLags = unname(PP.test(y)$parameter))
rates <- as.matrix(d[c("GS10", "GS1", "TB3MS")])
johansen <- lapply(c(`restricted-constant` = "const", constant = "none", `restricted-trend` = "trend"), function(ecdet) {
  trace <- ca.jo(rates, "trace", ecdet, K = 3, spec = "transitory")
  model <- cajorls(trace, 2)
  list(trace = rev(trace@teststat), maxEigenvalue = rev(ca.jo(rates, "eigen", ecdet, K = 3, spec = "transitory")@teststat),
       relations = unname(t(model$beta)), loadings = unname(coef(model$rlm)[1:2, ]))
})
versions <- sapply(c("AER", "sandwich", "lmtest", "strucchange", "urca"), function(name) paste(name, packageVersion(name)))
write_json(list(versions = unname(versions), ols = ols, iv = iv, granger = list(statistic = granger$F[2], pValue = granger$`Pr(>F)`[2]),
                correlogram = correlogram, unitRoot = unitRoot, johansen = johansen),
           "test/reference/regression/regression.json", digits = NA, auto_unbox = TRUE)
