# Records R's answers in further.json, on the small data sets beside it.
# Run from this folder: Rscript record_further.R
suppressMessages({
  library(survival); library(geepack)
})
answers <- list()
fitted <- function(estimate, variance) list(estimate = I(unname(estimate)), se = I(unname(sqrt(diag(as.matrix(variance))))))
growth <- read.csv("growth.csv")
seizures <- read.csv("seizures.csv")

# Each period becomes an interval of uneven length, with an event if it had over 3 seizures. The times have many ties.
intervals <- transform(seizures, start = 4 * (period - 1), stop = 4 * period - subject %% 3, event = +(y > 3))
for (ties in c("breslow", "efron")) {
  fit <- coxph(Surv(start, stop, event) ~ treated + base + strata(subject %% 2), intervals, cluster = subject,
               ties = ties, control = coxph.control(eps = 1e-11))
  answers$intervals[[ties]] <- c(fitted(coef(fit), vcov(fit)), list(model_se = sqrt(diag(fit$naive.var))))
}

first <- transform(subset(seizures, period == 1), time = base, event = +(y > 2))
curves <- survfit(Surv(time, event) ~ treated, first)
means <- summary(curves, rmean = 60)$table
answers$restricted_mean <- list(estimate = unname(means[, "rmean"]), se = unname(means[, "se(rmean)"]))
answers$fleming_harrington <- survdiff(Surv(time, event) ~ treated + strata(subject %% 2), first, rho = 1)$chisq

# glm.nb gives the estimates. Its errors take the dispersion as known, so they come from the whole Hessian here.
totals <- transform(aggregate(y ~ subject + treated + base, seizures, sum), weeks = 6 + subject %% 5)
fit <- MASS::glm.nb(y ~ treated + log(base) + offset(log(weeks)), totals, control = glm.control(1e-13, 200))
minus_loglik <- function(b) {
  -sum(dnbinom(totals$y, mu = totals$weeks * exp(model.matrix(fit) %*% b[1:3]), size = 1 / b[4], log = TRUE))
}
estimate <- c(coef(fit), 1 / fit$theta)
hessian <- optimHess(estimate, minus_loglik, control = list(ndeps = rep(1e-4, 4)))
answers$negative_binomial <- fitted(estimate, solve(hessian))
answers$event_rate <- as.numeric(poisson.test(sum(totals$y), sum(totals$weeks))$conf.int)

gaps <- growth[(seq_len(nrow(growth)) - 1) %% 7 != 6, ]
pairs <- sum(choose(table(gaps$child), 2))
fit <- geeglm(distance ~ girl + age, gaussian, gaps, id = factor(child, unique(child)), corstr = "fixed",
              zcor = rep(0.5, pairs), control = geese.control(epsilon = 1e-12))
answers$normal_gee <- fitted(coef(fit), vcov(fit))

answers$versions <- sapply(c("base", "survival", "MASS", "geepack"), function(name) as.character(packageVersion(name)),
                           simplify = FALSE)
writeLines(jsonlite::toJSON(answers, digits = NA, auto_unbox = TRUE, pretty = TRUE), "further.json")
