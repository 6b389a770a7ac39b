# Prints the mean time of the OLS-CUSUM test with HAC errors: strucchange.R LENGTH FILE.
suppressMessages({
  library(strucchange)
  library(sandwich)
})
arguments <- commandArgs(trailingOnly = TRUE)
values <- readBin(arguments[2], "double", file.size(arguments[2]) / 8, endian = "little")
series <- matrix(values, nrow = as.integer(arguments[1]))
test <- function(x) sctest(gefp(x ~ 1, fit = lm, vcov = kernHAC))$p.value
invisible(test(series[, 1]))
cat(system.time(apply(series, 2, test))[["elapsed"]] / ncol(series))
