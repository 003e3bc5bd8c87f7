# Times vegan's adonis2 on Bray-Curtis distances. Arguments: a file of 64-bit floats, rows, columns, groups, and one or
# more counts of permutations. The groups are equal runs of rows.
suppressMessages(library(vegan))
args <- commandArgs(trailingOnly = TRUE)
rows <- as.integer(args[2])
columns <- as.integer(args[3])
counts <- matrix(readBin(args[1], "double", rows * columns), rows, columns, byrow = TRUE)
group <- factor(floor(as.integer(args[4]) * (seq_len(rows) - 1) / rows))

seconds <- c()
for (permutations in as.integer(args[-(1:4)])) {
  timing <- system.time(result <- adonis2(counts ~ group, method = "bray", permutations = permutations))
  seconds <- c(seconds, timing[["elapsed"]])
}
cat(sprintf('{"seconds": [%s], "statistic": %.12g}\n', paste(sprintf("%.4f", seconds), collapse = ", "), result$F[1]))
