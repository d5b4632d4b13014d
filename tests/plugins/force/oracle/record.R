# Records R's fits of FORCE's models on the analysis datasets of the default synthetic run.
# In this folder: sap run force --out RUN && Rscript record.R RUN
suppressMessages(library(geepack))
run <- commandArgs(TRUE)[1]
dataset <- function(name) read.csv(file.path(run, "datasets", paste0(name, ".csv")), na.strings = "")
adsl <- within(dataset("adsl"), arm <- +(TRT01P == "RT"))
adrdi <- merge(dataset("adrdi")[c("USUBJID", "EXTRT", "RDI")], adsl)
adform <- merge(dataset("adform")[c("USUBJID", "CYCLE", "WEEKS", "NTOX")], adsl[names(adsl) != "NTOX"])
adform <- adform[!is.na(adform$WEEKS), ]
adform <- adform[order(adform$USUBJID, adform$CYCLE), ]
results <- read.csv(file.path(run, "results.csv"))

covariates <- c("SITEID", "factor(DURATION)", "REGIMEN", "SEX", "STAGE")
model <- function(response, terms = "arm", without = "") reformulate(c(terms, setdiff(covariates, without)), response)
effect <- function(fit, term = "arm") unname(unlist(coef(summary(fit))[term, 1:2]))
converged <- glm.control(epsilon = 1e-14, maxit = 100)
logistic <- function(formula, data) glm(formula, binomial, data, control = converged)
oxaliplatin <- adrdi[adrdi$EXTRT == "OXALIPLATIN", ]

# geepack estimates the working correlation in another way than SAS, so it is fixed at the run's estimate.
gee <- function(terms, name) {
  own <- results$output == "T2.2-c" & results$variable == name & results$statistic == "working_correlation"
  working <- results$value[own]^(1 - diag(12))
  geeglm(
    model("NTOX", terms), poisson, adform, id = factor(USUBJID), corstr = "fixed",
    zcor = fixed2Zcor(working, factor(adform$USUBJID), adform$CYCLE), control = geese.control(epsilon = 1e-12)
  )
}

by_sex <- lm(model("ARDI", "arm * SEX", "SEX"), adsl)
by_frailty <- logistic(model("ANYTOX", "arm * relevel(factor(FRAILTY), 'Not frail')"), adsl)
adsl$dose <- relevel(factor(ifelse(adsl$arm == 1, adsl$ADHGRP, "control")), "control")
answers <- list(
  ardi = effect(lm(model("ARDI"), adsl)),
  oxaliplatin = effect(lm(model("RDI"), oxaliplatin)),
  ardi85 = effect(logistic(model("I(ARDI < 85 - 1e-9)"), adsl)),
  oxaliplatin70 = effect(logistic(model("I(RDI < 70 - 1e-9)"), oxaliplatin)),
  any = effect(logistic(model("ANYTOX"), adsl)),
  gastrointestinal = effect(logistic(model("GI"), adsl)),
  number = effect(glm(model("NTOX"), quasipoisson, adsl, control = converged)),
  cycles = effect(gee("arm + WEEKS", "Number of the 8 symptoms in a cycle")),
  arm_by_time = effect(gee("arm * WEEKS", "Number of the 8 symptoms in a cycle with arm by time"), "arm:WEEKS"),
  women = effect(by_sex),
  not_frail = effect(by_frailty),
  with_bmi = effect(lm(model("ARDI", "arm + BMI"), adsl)),
  adherent = effect(lm(model("ARDI", "dose"), adsl), "dose70% of sessions or more"),
  sex_interaction_p = coef(summary(by_sex))["arm:SEXM", 4],
  versions = list(base = as.character(getRversion()), geepack = as.character(packageVersion("geepack")))
)
writeLines(jsonlite::toJSON(answers, digits = NA, auto_unbox = TRUE, pretty = TRUE), "answers.json")
