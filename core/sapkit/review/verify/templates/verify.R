# Fits a run's models and tests again in R, and writes results.csv beside this file:
#
#     Rscript verify.R
#     sap diff RUN_DIR results.csv --tolerance 1e-4
#
# It checks the statistics, and not the derivations: it starts from the rows that the run stored. It needs survival, and
# uses cmprsk, geepack, lme4 and mmrm where they are installed. What R cannot give is left out, and counted at the end.
#
# verify_rows.csv has each model's rows. A regression's terms are the columns c1, c2 and so on, with c1 the intercept if
# it has one; covariates are centred and scaled. verify_keys.csv says which row of results.csv each quantity gives.

library(survival)

# FALSE runs Cox, Fine-Gray and logistic models to the optimum, which moves about the fourth digit.
stop_where_sas_does <- TRUE

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
if (length(script) == 1 && basename(script) == "verify.R") setwd(dirname(gsub("~+~", " ", script, fixed = TRUE)))
rows <- read.csv("verify_rows.csv")
rows <- split(rows, rows$model)
keys <- read.csv("verify_keys.csv", colClasses = "character", na.strings = character(), encoding = "UTF-8")
answers <- list()
model <- NULL

attempt <- function(work) tryCatch(suppressMessages(suppressWarnings(work)), error = conditionMessage)
needs <- function(package) if (!requireNamespace(package, quietly = TRUE)) stop("install the package ", package)
fit <- function(method, number, ..., alpha = 0.05) {
  level <<- 1 - alpha
  model <<- attempt(method(rows[[as.character(number)]], ...))
}
keep <- function(number, answer) answers[[number]] <<- if (is.character(model)) model else attempt(answer)
terms_of <- function(d, columns) as.matrix(d[paste0("c", seq_len(columns))])

# Regressions. Each gives its coefficients, their covariance and its degrees of freedom.

# Takes the library's Newton steps until SAS's GCONV criterion is met.
newton <- function(step_from, beta, gconv) {
  for (i in 1:60) {
    at <- step_from(beta)
    if (at$score < (if (stop_where_sas_does) gconv else 1e-16) * (abs(at$loglik) + 1e-6)) return(beta)
    for (j in 1:30) if (isTRUE(step_from(at$beta)$loglik >= at$loglik - 1e-9)) break else at$beta <- (at$beta + beta) / 2
    beta <- at$beta
  }
  stop("no convergence")
}

fit_cox <- function(d, columns, ties, gconv = 1e-8) {
  if (ties == "exact" && anyDuplicated(d[d$event == 1, c("stratum", "days")])) stop("R has no exact ties as SAS's")
  x <- terms_of(d, columns)
  ties <- c(breslow = "breslow", efron = "efron", exact = "breslow", discrete = "exact")[[ties]]
  at <- function(beta) coxph(Surv(days, event) ~ x + strata(stratum), d, ties = ties, init = beta, iter.max = 0)
  step_from <- function(beta) {
    one <- coxph(Surv(days, event) ~ x + strata(stratum), d, ties = ties, init = beta, iter.max = 1)
    list(beta = coef(one), score = one$score, loglik = one$loglik[1])
  }
  beta <- newton(step_from, numeric(columns), gconv)
  list(beta = beta, covariance = vcov(at(beta)), df = Inf)
}

fit_fine_gray <- function(d, columns) {
  needs("cmprsk")
  at <- function(beta) cmprsk::crr(d$days, d$event, terms_of(d, columns), init = beta, maxiter = 0)
  step_from <- function(beta) {
    here <- at(beta)
    step <- drop(solve(here$inf, here$score))
    list(beta = beta + step, score = sum(step * here$score), loglik = here$loglik)
  }
  beta <- newton(step_from, numeric(columns), 1e-8)
  list(beta = beta, covariance = at(beta)$var, df = Inf)
}

fit_logistic <- function(d, columns) {
  x <- terms_of(d, columns)
  information <- function(beta) crossprod(x, x * dlogis(drop(x %*% beta)))
  step_from <- function(beta) {
    new <- glm.fit(x, d$y, family = binomial(), start = beta, control = list(maxit = 1))$coefficients
    loglik <- sum(dbinom(d$y, 1, plogis(x %*% beta), log = TRUE))
    list(beta = new, score = drop((new - beta) %*% information(beta) %*% (new - beta)), loglik = loglik)
  }
  beta <- newton(step_from, c(qlogis(mean(d$y)), numeric(columns - 1)), 1e-8)
  list(beta = beta, covariance = solve(information(beta), tol = 0), df = Inf)
}

fit_linear <- function(d, columns) {
  found <- lm(d$y ~ 0 + terms_of(d, columns))
  list(beta = coef(found), covariance = vcov(found), df = found$df.residual)
}

fit_poisson <- function(d, columns) {
  found <- glm(d$y ~ 0 + terms_of(d, columns), quasipoisson(), control = list(epsilon = 1e-14, maxit = 22))
  list(beta = coef(found), covariance = vcov(found), df = Inf)
}

# geepack solves the equations. It has another estimate of the working correlation, so it is given SAS's.
fit_gee <- function(d, columns, working) {
  needs("geepack")
  if (working == "ar1") stop("geepack estimates an AR(1) working correlation in another way")
  d <- d[order(d$subject), ]
  x <- terms_of(d, columns)
  pairs <- sum(choose(table(d$subject), 2))
  correlation <- 0
  for (i in 1:100) {
    found <- geepack::geese.fit(
      x, d$y, d$subject, family = poisson(), corstr = "fixed", zcor = rep(correlation, pairs),
      control = geepack::geese.control(epsilon = 1e-10)
    )
    mean <- exp(drop(x %*% found$beta))
    residual <- (d$y - mean) / sqrt(mean)
    products <- (sum(rowsum(residual, d$subject)^2) - sum(residual^2)) / 2
    new <- products / (pairs - columns) / (sum(residual^2) / (nrow(d) - columns))
    if (working == "independence" || abs(new - correlation) < 1e-10) break
    correlation <- new
  }
  list(beta = found$beta, covariance = found$vbeta, df = Inf)
}

fit_mmrm <- function(d, columns, covariance) {
  needs("mmrm")
  if (covariance != "un") stop("mmrm's Kenward-Roger errors are SAS's only for an unstructured covariance")
  d <- transform(d, subject = factor(subject), visit = factor(visit))
  found <- mmrm::mmrm(
    reformulate(c(0, paste0("c", seq_len(columns)), "us(visit | subject)"), "y"), d,
    method = "Kenward-Roger", vcov = "Kenward-Roger-Linear",
    optimizer = "BFGS", optimizer_control = list(reltol = 1e-15, maxit = 5000)
  )
  list(beta = coef(found), covariance = vcov(found), df = function(weights) mmrm::df_1d(found, weights)$df)
}

fit_random_slopes <- function(d, columns, covariance) {
  needs("lme4")
  d$time <- d$time / sd(d$time)
  random <- if (covariance == "un") "(time | subject)" else "(time || subject)"
  found <- lme4::lmer(
    reformulate(c(0, paste0("c", seq_len(columns)), random), "y"), d,
    control = lme4::lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-10))
  )
  if (lme4::isSingular(found)) stop("the covariance is at a bound, and lme4 has other bounds than SAS")
  list(beta = lme4::fixef(found), covariance = as.matrix(vcov(found)), df = NULL)
}

ask_effect <- function(number, weights) keep(number, {
  estimate <- sum(weights * model$beta)
  se <- sqrt(drop(weights %*% model$covariance %*% weights))
  df <- if (is.function(model$df)) model$df(weights) else model$df
  reach <- if (length(df)) qt((1 + level) / 2, df) * se
  p <- if (length(df)) 2 * pt(-abs(estimate / se), df)
  c(estimate = estimate, se = se, df = df, lower = estimate - reach, upper = estimate + reach, p = p)
})

ask_joint <- function(number, ...) keep(number, {
  weights <- rbind(...)
  estimates <- drop(weights %*% model$beta)
  wald <- sum(estimates * solve(weights %*% model$covariance %*% t(weights), estimates))
  c(p = pf(wald / nrow(weights), nrow(weights), model$df, lower.tail = FALSE))
})

# Curves. Each gives its estimate and limits at every time of an event.

fit_kaplan_meier <- function(d, limits) {
  type <- c(loglog = "log-log", linear = "plain")[[limits]]
  it <- survfit(Surv(days, event) ~ 1, d, conf.type = type, conf.int = level)
  curve <- data.frame(time = it$time, estimate = it$surv, lower = it$lower, upper = it$upper)
  rbind(c(time = -Inf, estimate = 1, lower = 1, upper = 1), curve)[c(TRUE, it$n.event > 0), ]
}

fit_cumulative_incidence <- function(d) {
  needs("cmprsk")
  start <- data.frame(time = -Inf, estimate = 0, lower = 0, upper = 0)
  if (!any(d$event == 1)) return(start)
  it <- cmprsk::cuminc(d$days, d$event)[["1 1"]]
  power <- exp(qnorm((1 + level) / 2) * sqrt(it$var) / (it$est * -log(it$est)))
  curve <- data.frame(time = it$time, estimate = it$est, lower = it$est^power, upper = it$est^(1 / power))
  rbind(start, curve[curve$estimate > 0, ])
}

ask_rate <- function(number, day) keep(number, unlist(model[max(which(model$time <= day)), -1]))

# By SAS's rules: the middle of a step that rests on a half, and the times at which the limits hold a half.
ask_median <- function(number) keep(number, {
  first <- function(holds) model$time[which(holds)[1]]
  estimate <- (first(model$estimate < 0.5 + 1e-11) + first(model$estimate < 0.5 - 1e-11)) / 2
  inside <- which(model$lower <= 0.5 & model$upper >= 0.5)
  c(estimate = estimate, lower = min(model$time[inside[1]], estimate, na.rm = TRUE), upper = model$time[max(inside) + 1])
})

# Tests, and estimates that need no model.

fit_logrank <- function(d) {
  it <- survdiff(Surv(days, event) ~ group + strata(stratum), d)
  df <- sum(rowSums(as.matrix(it$exp)) > 0) - 1
  c(statistic = it$chisq, p = pchisq(it$chisq, df, lower.tail = FALSE))
}
fit_gray <- function(d) {
  needs("cmprsk")
  c(p = cmprsk::cuminc(d$days, d$event, d$group)$Tests["1", "pv"])
}
fit_cmh <- function(d) {
  d <- d[ave(d$event, d$stratum, FUN = length) > 1, ]
  # mantelhaen.test needs two strata. Those added here have one group, and so change nothing.
  spare <- data.frame(group = 1, event = 0, stratum = c(-1, -1))
  it <- mantelhaen.test(table(rbind(d[names(spare)], spare)), correct = FALSE, conf.level = level)
  c(p = it$p.value, estimate = it$estimate[[1]], lower = it$conf.int[1], upper = it$conf.int[2])
}
fit_proportion <- function(d) setNames(binom.test(sum(d$y), nrow(d), conf.level = level)$conf.int[1:2], c("lower", "upper"))
fit_fisher <- function(d) c(p = fisher.test(table(d$group, d$level), workspace = 2e7)$p.value)
fit_chi_square <- function(d) c(p = chisq.test(table(d$group, d$level), correct = FALSE)$p.value)
fit_wilcoxon <- function(d) c(p = wilcox.test(y ~ group, d, exact = FALSE)$p.value)
fit_kruskal_wallis <- function(d) c(p = kruskal.test(y ~ group, d)$p.value)
fit_t_test <- function(d) c(p = t.test(y ~ group, d, var.equal = TRUE)$p.value)
fit_anova <- function(d) c(p = oneway.test(y ~ group, d, var.equal = TRUE)$p.value)

ask_result <- function(number) keep(number, model)

finish <- function() {
  found <- answers[as.integer(keys$quantity)]
  reason <- function(it, part) if (is.character(it)) it else if (part %in% names(it)) "" else "R gives no such figure here"
  why <- as.character(Map(reason, found, keys$part))
  given <- keys[why == "", ]
  value <- as.numeric(Map(function(it, part) it[[part]], found[why == ""], given$part))
  value <- ifelse(given$form == "exp", exp(value), ifelse(given$form == "complement", 1 - value, value))
  quoted <- lapply(given[-(1:4)], function(text) sprintf('"%s"', gsub('"', '""', text, useBytes = TRUE)))
  lines <- do.call(paste, c(quoted, list(sprintf("%.17g", value * as.numeric(given$scale))), sep = ","))
  writeLines(c(paste(c(names(quoted), "value"), collapse = ","), lines), "results.csv", useBytes = TRUE)
  cat("Wrote", nrow(given), "results to", file.path(getwd(), "results.csv"), "\n")
  for (it in setdiff(why, "")) cat("Left out", sum(why == it), "results:", it, "\n")
}

# The run's models, under the first output that uses each.
