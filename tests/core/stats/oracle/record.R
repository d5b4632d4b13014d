# Records R's answers in answers.json, and writes the two small public data sets beside it.
# Run from this folder: Rscript record.R
#
# growth.csv: dental growth of 27 children (Potthoff and Roy 1964), from the nlme package.
# seizures.csv: seizure counts of 59 patients (Thall and Vail 1990), from the MASS package.
suppressMessages({
  library(survival); library(cmprsk); library(nlme); library(lme4); library(geepack)
})
shared <- function(name) read.csv(file.path("../../../../../shared/reference/sas/data", name))
answers <- list()
fitted <- function(estimate, variance, ...) {
  list(estimate = I(unname(estimate)), se = I(unname(sqrt(diag(as.matrix(variance))))), ...)
}

growth <- with(Orthodont, data.frame(child = as.character(Subject), girl = +(Sex == "Female"), age, distance))
seizures <- with(MASS::epil, data.frame(subject, period, treated = +(trt == "progabide"), base, y))
write.csv(growth, "growth.csv", row.names = FALSE, quote = FALSE)
write.csv(seizures, "seizures.csv", row.names = FALSE, quote = FALSE)

# R's "exact" ties are SAS's DISCRETE. Whole quarters make sets of up to 60 tied events.
subscription <- transform(shared("subscription.csv"), time = ceiling(time / 13))
tight <- coxph.control(eps = 1e-11)
for (ties in c("breslow", "efron", "exact")) {
  fit <- coxph(Surv(time, event) ~ age + sex + strata(service), subscription, ties = ties, control = tight)
  answers$cox[[sub("exact", "discrete", ties)]] <- fitted(coef(fit), vcov(fit), minus2_loglik = -2 * fit$loglik[2])
  if (ties != "exact") {
    for (transform in c("rank", "km", "identity", "log")) {
      answers$proportional_hazards[[ties]][[transform]] <- unname(cox.zph(fit, transform)$table[, "chisq"])
    }
  }
}
curve <- survfit(Surv(time, event) ~ 1, subscription, conf.type = "plain")
answers$linear_limits <- summary(curve, times = c(4, 8, 12))[c("surv", "lower", "upper")]
answers$logrank <- survdiff(Surv(time, event) ~ region + strata(service), subscription)$chisq

# In whole quarters, events, competing events and censorings share times.
for (days in c(1, 91)) {
  bmt <- transform(shared("bmt.csv"), time = ceiling(T / days))
  for (cause in 1:2) {
    fit <- crr(bmt$time, bmt$Status, with(bmt, cbind(Group == 1, Group == 2, log(WaitTime))), failcode = cause, gtol = 1e-12)
    curve <- timepoints(cuminc(bmt$time, bmt$Status), ceiling(c(100, 400, 900) / days))
    answers$competing[[paste(days, cause)]] <- fitted(
      fit$coef, fit$var,
      minus2_loglik = -2 * fit$loglik,
      gray = with(bmt, cuminc(time, Status, Group))$Tests[cause, "stat"],
      gray_stratified = with(bmt, cuminc(time, Status, Group, waitCat))$Tests[cause, "stat"],
      incidence = unname(curve$est[cause, ]), incidence_se = unname(sqrt(curve$var[cause, ]))
    )
  }
}

slopes <- function(formula, data) {
  control <- lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-12), check.conv.singular = "ignore")
  fit <- lmer(formula, data, control = control)
  fitted(fixef(fit), vcov(fit), minus2_loglik = REMLcrit(fit), variances = as.data.frame(VarCorr(fit))$vcov)
}
gaps <- growth[seq_len(nrow(growth)) %% 7 != 0 & !(growth$child == "F03" & growth$age > 8), ]
answers$random_slopes <- list(
  revenge = slopes(revenge ~ sex + age + vc + wom + t + (t | id), shared("revenge.csv")),
  un = slopes(distance ~ girl * age + (age | child), growth),
  vc = slopes(distance ~ girl * age + (age || child), growth),
  gaps = slopes(distance ~ girl * age + (age || child), gaps),
  boundary = slopes(distance ~ age + (age || child), growth[growth$age > 8, ])
)

gaps$visit <- gaps$age / 2 - 3
repeated <- function(...) {
  fit <- gls(distance ~ girl * age, gaps, ...)
  fitted(coef(fit), vcov(fit), minus2_loglik = -2 * as.numeric(logLik(fit)))
}
answers$mmrm <- list(
  un = repeated(correlation = corSymm(form = ~ visit | child), weights = varIdent(form = ~ 1 | visit)),
  ar1 = repeated(correlation = corAR1(form = ~ visit | child)),
  cs = repeated(correlation = corCompSymm(form = ~ 1 | child)),
  vc = repeated()
)

# geepack estimates the working correlation in another way than SAS, so both sides fix it.
attended <- seizures[seq_len(nrow(seizures)) %% 7 != 0, ]
lags <- abs(outer(1:4, 1:4, "-"))
for (working in c("exchangeable", "ar1")) {
  correlation <- 0.4^(if (working == "ar1") lags else pmin(lags, 1))
  fit <- geeglm(
    y ~ treated + period + offset(log(base)), poisson, attended,
    id = subject, corstr = "fixed", zcor = fixed2Zcor(correlation, attended$subject, attended$period),
    control = geese.control(epsilon = 1e-12, maxit = 100)
  )
  answers$gee[[working]] <- fitted(coef(fit), vcov(fit))
}

converged <- glm.control(epsilon = 1e-14)
fit <- glm(y ~ treated + period + offset(log(base)), quasipoisson, seizures, control = converged)
answers$poisson <- fitted(coef(fit), vcov(fit))
fit <- glm(y > 4 ~ treated + base, binomial, seizures, control = converged)
answers$logistic <- fitted(coef(fit), vcov(fit), minus2_loglik = deviance(fit))
fit <- lm(distance ~ girl * age, gaps)
answers$linear <- fitted(coef(fit), vcov(fit), minus2_loglik = -2 * as.numeric(logLik(fit)))
sums <- list(sex = "contr.sum", year = "contr.sum")
fit <- lm(distance ~ sex * year, transform(gaps, sex = factor(girl), year = factor(age)), contrasts = sums)
answers$type3 <- drop1(fit, . ~ ., test = "F")[-1, "F value"]
answers$anova <- oneway.test(distance ~ age, gaps, var.equal = TRUE)$p.value
answers$kruskal_wallis <- kruskal.test(distance ~ age, gaps)$p.value

tables <- list(
  rbind(c(3, 1, 4), c(1, 5, 9)), rbind(c(2, 0, 1, 6), c(0, 3, 1, 1), c(4, 1, 0, 0)), rbind(c(5, 5, 5), c(5, 5, 5)),
  rbind(c(30, 41, 12, 9, 20, 10), c(22, 35, 25, 4, 18, 17)), rbind(c(210, 130, 60, 45), c(180, 150, 80, 34)),
  rbind(c(60, 1, 0), c(2, 50, 8))
)
answers$fisher <- lapply(tables, function(x) list(table = x, p = fisher.test(x, workspace = 2e7)$p.value))

packages <- c("base", "survival", "cmprsk", "nlme", "lme4", "geepack")
answers$versions <- sapply(packages, function(name) as.character(packageVersion(name)), simplify = FALSE)
writeLines(jsonlite::toJSON(answers, digits = NA, auto_unbox = TRUE, pretty = TRUE), "answers.json")
