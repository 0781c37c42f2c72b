# Times R's coin for exact.py: Rscript exact_coin.R TEST FILE.csv, where the file has the columns value and group.
# Prints the elapsed seconds of the test alone, then its p-value.
suppressPackageStartupMessages(library(coin))
arguments <- commandArgs(trailingOnly = TRUE)
cases <- read.csv(arguments[[2]], colClasses = c(value = "numeric", group = "factor"))
started <- Sys.time()
result <- switch(arguments[[1]],
  "mann-whitney" = wilcox_test(value ~ group, cases, distribution = exact()),
  "kruskal-wallis" = kruskal_test(value ~ group, cases, distribution = approximate(nresample = 100000)),
  stop("unknown test")
)
p <- as.numeric(pvalue(result))
writeLines(sprintf("%.6f %.17g", as.numeric(Sys.time() - started, units = "secs"), p))
