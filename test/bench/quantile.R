# Times conquer and quantreg on the matrix [y X] in a file of doubles: Rscript quantile.R FILE ROWS COLUMNS TAU H DRAWS
suppressMessages({ library(conquer); library(quantreg) })
words <- commandArgs(TRUE)
given <- as.numeric(words[-1])
file <- file(words[1], "rb")
y <- readBin(file, "double", given[1])
x <- matrix(readBin(file, "double", given[1] * given[2]), given[1], byrow = TRUE)
slopes <- x[, -1]
timed <- function(work) {
  time <- system.time(value <- work)
  list(seconds = time[[1]] + time[[2]], coefficients = drop(value))
}
set.seed(1)
cat(jsonlite::toJSON(digits = NA, auto_unbox = TRUE, list(
  smoothed = timed(conquer(slopes, y, given[3], h = given[4])$coeff),
  exact = timed(unname(suppressWarnings(rq.fit.pfn(x, y, given[3]))$coefficients)),
  bootstrap = timed(conquer(slopes, y, given[3], h = given[4], ci = "bootstrap", B = given[5])$coeff)
)), "\n")
