# Rscript test/reference/many/panel.R, from the root. Writes panel.json beside it.
suppressMessages({ library(plm); library(sandwich) })
long <- read.csv("examples/data/simulated-panel.csv")
long$d <- (long$outturn - long$survey)^2 - (long$outturn - long$institute)^2
panel <- pdata.frame(long, c("country", "target_year"))
wide <- tapply(long$d, list(long$target_year, long$country), c)
hac <- function(fit) NeweyWest(fit, lag = 2, prewhite = FALSE, adjust = FALSE)
wald <- function(b, v) drop(b %*% solve(v, b))
sigma <- hac(lm(wide ~ 1))
pooled <- plm(d ~ 1, panel, model = "pooling")
regions <- plm(d ~ region - 1, panel, model = "pooling")
own <- plm(d ~ lag(d, 1:2), panel, model = "within")
deviations <- scale(wide, scale = FALSE)
parts <- svd(deviations, 2, 2)
common <- parts$u %*% (parts$d[1:2] * t(parts$v))
rest <- deviations - common
result <- list(
  versions = paste(R.version.string, "plm", packageVersion("plm"), "sandwich", packageVersion("sandwich")),
  units = unname(colMeans(wide) / sqrt(diag(sigma))),
  independent = mean(wide) * 16 / sqrt(sum(diag(sigma))),
  spatial = mean(wide) * 16 / sqrt(sum(pmax(0, 1 - abs(outer(1:16, 1:16, "-")) / 3) * sigma)),
  partialSample = mean(wide) * 4 / sqrt(sum(sigma[1:5, 1:5]) / 5),
  unrestricted = unname(coef(pooled) / sqrt(drop(vcovSCC(pooled, maxlag = 2)))),
  factors = mean(wide) / sqrt(drop(hac(lm(rowMeans(common) ~ 1))) + sum(diag(hac(lm(rest ~ 1)))) / 256),
  clustered = wald(coef(regions), vcovSCC(regions, maxlag = 2)),
  joint = wald(colMeans(wide), sigma),
  fewDates = t.test(rowMeans(wide))$p.value,
  clusterMeans = t.test(tapply(long$d, long$region, sum))$p.value,
  breuschPagan = unname(pcdtest(panel$d, test = "lm")$statistic),
  byDate = wald(coef(own), vcovHC(own, cluster = "time")),
  byUnit = wald(coef(own), vcovHC(own, method = "white2"))
)
jsonlite::write_json(result, "test/reference/many/panel.json", digits = NA, auto_unbox = TRUE, pretty = TRUE)
