# Records the mmrm package's unstructured fits of small invented trials, in small_trials.csv and small_fits.csv.
# Run from this folder: Rscript record_mmrm.R. With a number as its argument, it records trials 1 to that number.
suppressMessages(library(mmrm))
# In the first three, a full Newton step from the identity matrix passes over the optimum. The last has none.
trials <- if (length(commandArgs(TRUE))) seq_len(as.integer(commandArgs(TRUE))) else c(7, 101, 141, 21)
rows <- fits <- NULL
for (trial in trials) {
  set.seed(trial)
  d <- expand.grid(visit = 1:5, id = 1:16)
  d$arm <- d$id %% 2
  d$base <- round(runif(16, 20, 80))[d$id]
  d$y <- round(rnorm(16, 0, 6)[d$id] + rnorm(80, 0, 7) - 0.3 * (d$base - 50))
  d <- d[runif(80) > 0.07 * d$visit, ]
  coded <- transform(d, id = factor(id), visit = factor(visit))
  fit <- tryCatch(
    suppressWarnings(suppressMessages(mmrm(y ~ arm * visit + base + us(visit | id), coded))), error = function(e) NULL
  )
  if (!is.null(fit)) {
    rows <- rbind(rows, cbind(trial, d))
    spread <- range(eigen(VarCorr(fit))$values)
    fits <- rbind(fits, data.frame(trial, deviance = deviance(fit), base = coef(fit)[["base"]], ratio = spread[1] / spread[2]))
  }
}
write.csv(rows, "small_trials.csv", row.names = FALSE, quote = FALSE)
write.csv(fits, "small_fits.csv", row.names = FALSE, quote = FALSE)
