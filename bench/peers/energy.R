# Times one test of the R package energy. Arguments: eqdist or dcov, a file of 64-bit floats, rows, columns, resamples.
suppressMessages(library(energy))
args <- commandArgs(trailingOnly = TRUE)
rows <- as.integer(args[3])
columns <- as.integer(args[4])
resamples <- as.integer(args[5])
points <- matrix(readBin(args[2], "double", rows * columns), rows, columns, byrow = TRUE)
first <- seq_len(columns / 2)

seconds <- system.time(
  result <- if (args[1] == "eqdist") {
    eqdist.etest(points, sizes = c(rows / 2, rows / 2), R = resamples)
  } else {
    dcov.test(points[, first], points[, -first], R = resamples)
  }
)[["elapsed"]]
cat(sprintf('{"seconds": %.4f, "statistic": %.12g}\n', seconds, result$statistic))
