# Prints the CPU milliseconds and the AICc of auto.arima for each series in a file, whose lines are a frequency and values.
suppressMessages(library(forecast))
series <- lapply(strsplit(readLines(commandArgs(TRUE)[1]), " "), function(x) ts(as.numeric(x[-1]), frequency = as.numeric(x[1])))
invisible(auto.arima(series[[1]], approximation = FALSE))
measure <- function(...) {
  elapsed <- system.time(models <- lapply(series, auto.arima, ...))
  sprintf('{"milliseconds":%f,"aicc":[%s]}', 1000 * sum(elapsed[1:2]) / length(series), paste(sapply(models, `[[`, "aicc"), collapse = ","))
}
cat(sprintf('{"exact":%s,"approximate":%s}\n', measure(approximation = FALSE), measure()))
