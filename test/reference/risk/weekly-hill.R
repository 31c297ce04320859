# Prints Hill's index of the S&P 500's last 1,800 weekly losses, from the 80 largest. The argument is GSPC.csv.
prices <- read.csv(commandArgs(TRUE)[1])
weeks <- cut(as.Date(prices$Date), "week")
closes <- na.omit(as.numeric(tapply(prices$Adj.Close, weeks, tail, 1)))
losses <- sort(tail(-100 * diff(log(closes)), 1800), decreasing = TRUE)
print(mean(log(losses[1:80] / losses[81])), digits = 12)
