# Writes encompassing.json. Run from the root of the repository.
library(quantreg)
d <- read.csv("examples/data/simulated-risk-forecasts.csv")[-1, ]
d$loss <- -d$return
fit <- rq(loss ~ GJR_VaR + RiskMetrics_VaR, 0.95, d)
tail <- lm(loss ~ GJR_ES + RiskMetrics_ES, d[resid(fit) > 1e-10, ])
errors <- summary(fit, se = "ker")$coefficients[, 2]
peer <- list(quantile = coef(fit), shortfall = coef(tail), errors = errors)
jsonlite::write_json(lapply(peer, unname), "test/reference/risk/encompassing.json", digits = NA)
