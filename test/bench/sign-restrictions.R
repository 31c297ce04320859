# Accepted draws per CPU second in bsvarSIGNs. Arguments: a CSV file with Uhlig's six series, and the number of draws.
suppressMessages(library(bsvarSIGNs))
arguments <- commandArgs(trailingOnly = TRUE)
series <- c("gdp", "deflator", "commodities", "reserves", "nonborrowed", "fedfunds")
data <- as.matrix(read.csv(arguments[1])[series])
draws <- as.integer(arguments[2])
signs <- array(NA, c(6, 6, 6))
signs[c(2, 3, 5), 1, ] <- -1
signs[6, 1, ] <- 1
set.seed(1)
specification <- specify_bsvarSIGN$new(data, p = 12, sign_irf = signs)
specification$no_dummy_observations()
# A loose prior, which gives the acceptance rate of a flat one.
specification$prior$hyper[3] <- 100
time <- system.time(estimate(specification, S = draws, show_progress = FALSE))
cat(sprintf('{"drawsPerSecond": %f}\n', draws / (time[["user.self"]] + time[["sys.self"]])))
