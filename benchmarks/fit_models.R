# Fits a trial's models on a run's analysis datasets, and does nothing else: no derivation, table, figure or report.
#   Rscript fit_models.R co21|altair RUN_DIR [nlme]
# With nlme, its gls stands in for the package mmrm, and leaves out Kenward and Roger's correction.
# It prints the number of fits and the primary hazard ratio.
suppressMessages(library(survival))
trial <- commandArgs(TRUE)[1]
dataset <- function(name) read.csv(file.path(commandArgs(TRUE)[2], "datasets", paste0(name, ".csv")), na.strings = "")
adsl <- dataset("adsl")
adtte <- dataset("adtte")
fits <- 0
fit <- function(call) {
  fits <<- fits + 1
  tryCatch(suppressMessages(suppressWarnings(call)), error = function(error) NULL)
}
endpoint <- function(name) merge(adtte[adtte$PARAMCD == name, c("USUBJID", "AVAL", "CNSR", "CAUSE")], adsl)
on <- function(...) reformulate(c(...), "Surv(AVAL, CNSR == 0)")
curves <- function(data, by = "arm") fit(quantile(survfit(on(by), data, conf.type = "log-log")))
# R has no fast equal of SAS's exact ties, so Efron's stand in for them.
compare <- function(data, strata = NULL, ties = "efron") {
  curves(data)
  fit(survdiff(on("arm", strata), data))
  fit(coxph(on("arm", strata), data, ties = ties))
}

co21 <- function() {
  suppressMessages(library(lme4))
  adsl$arm <<- +(adsl$TRT01P == "PA+GHE")
  strata <- "strata(STRAT1R, STRAT2R, STRAT3R)"
  factors <- c("AGEGR1", "SEX", "CANADA", "FOLFOX", "MVPAGR1", "METGR1", "VO2GR1", "WALKGR1")
  for (name in c("OS", "DFS")) {
    data <- endpoint(name)
    primary <- compare(data, strata, "breslow")
    fit(coxph(on("arm", factors, strata), data, ties = "breslow"))
    for (factor in factors) list(curves(data, factor), fit(survdiff(on(factor, strata), data)))
    for (factor in c(factors, "REGION", "STRAT1V", "STRAT2V", "BMIGR1", "BMIGR2")) {
      for (part in split(data, data[[factor]])) compare(part, ties = "breslow")
    }
  }
  for (name in c("adsf36", "adfacit", "adpsqi", "adhads")) {
    scores <- merge(dataset(name), adsl[adsl$PROFL == "Y", c("USUBJID", "TRT01A")])
    for (scale in split(scores, scores$PARAMCD)) fit(summary(lmer(CHG ~ TRT01A * AVISIT + (AVISIT | USUBJID), scale)))
  }
  primary
}

altair <- function() {
  with_gls <- "nlme" %in% commandArgs(TRUE)
  suppressMessages({ library(cmprsk); if (with_gls) library(nlme) else library(mmrm) })
  adsl$arm <<- +(adsl$TRT01P == "FTD/TPI")
  allocation <- c("AGE70", "STRAT1V", "SIDE", "STRAT2V")
  items <- c(
    allocation, "COUNTRY", "SEX", "STRAT1R", "STRAT2R", "LOCATION", "LOCATIONC", "MRD", "PRECHEMO", "ADJCHEMO",
    "PRERADIO", "PRESURG"
  )
  for (name in c("OS", "DFS2", "DFS1")) {
    everyone <- endpoint(name)
    strata <- if (name != "OS") "strata(STRAT1V, STRAT2V)"
    for (flag in c("ITTFL", "SAFFL", "FASFL")) primary <- compare(data <- everyone[everyone[[flag]] == "Y", ], strata)
    for (factor in allocation) {
      fit(coxph(on(factor), data))
      for (part in split(data, data[[factor]])) compare(part)
    }
    for (factor in c(items, if (name == "DFS1") "SITEID")) {
      fit(coxph(on(paste("arm *", factor)), data))
      if (!factor %in% allocation) for (part in split(data, data[[factor]])) fit(coxph(on("arm"), part))
    }
  }
  with(subset(endpoint("TTC"), FASFL == "Y"), list(fit(cuminc(AVAL, CAUSE, arm)), fit(crr(AVAL, CAUSE, arm))))
  scores <- merge(rbind(dataset("adqs"), dataset("adeq5d")), adsl[adsl$FASFL == "Y", c("USUBJID", "arm")])
  scores <- within(scores[!is.na(scores$CHG), ], visit <- as.integer(factor(AVISIT)))
  for (scale in split(scores, scores$PARAMCD)) {
    scale <- transform(scale, AVISIT = factor(AVISIT), USUBJID = factor(USUBJID))
    fit(if (with_gls) {
      gls(CHG ~ arm * AVISIT + BASE, scale, corSymm(form = ~ visit | USUBJID), varIdent(form = ~ 1 | AVISIT))
    } else {
      summary(mmrm(CHG ~ arm * AVISIT + BASE + us(AVISIT | USUBJID), scale, method = "Kenward-Roger"))
    })
  }
  primary
}

primary <- match.fun(trial)()
cat(fits, exp(coef(primary)))
