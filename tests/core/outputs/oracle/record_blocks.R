# Invents a trial of three arms in export/, and records R's answers for it in answers.json.
# Run from this folder: Rscript record_blocks.R
suppressMessages(library(survival))
set.seed(20)
n <- 120
d <- data.frame(id = 1:n, arm = factor(rep(c("High", "Low", "Placebo"), n / 3), c("Placebo", "High", "Low")),
                sex = sample(c("F", "M"), n, TRUE), age = sample(40:80, n, TRUE), base = round(rnorm(n, 50, 10), 1))
dose <- c(Placebo = 0, High = 1, Low = 0.5)[as.character(d$arm)]
start <- as.Date("2020-01-01") + sample(0:200, n, TRUE)
death <- ceiling(rexp(n, exp(-0.9 * dose) / 250))
seen <- sample(300:500, n, TRUE)
d$died <- death <= seen
d$days <- pmin(death, seen) + 1
d$resp <- runif(n) < 0.25 + 0.35 * dose
d$later <- round(0.6 * d$base + 6 * dose + rnorm(n, 20, 6), 1)
d$later[seq(4, n, 10)] <- NA
d$age[7] <- NA
d$falls <- pmin(rnbinom(n, mu = d$days / 100 * exp(-0.5 * dose), size = 2), d$days)
fall_days <- lapply(1:n, function(i) sort(sample.int(d$days[i], d$falls[i])))
end <- as.character(start + d$days - 1)
write.csv(data.frame(USUBJID = d$id, ARM = d$arm, SEX = d$sex, AGE = d$age, RANDDTC = start, DTHDTC = ifelse(d$died, end, NA),
                     SEENDTC = end, RESP = ifelse(d$resp, "Y", "N"), BASE = d$base, LATER = d$later),
          "export/dm.csv", row.names = FALSE, na = "", quote = FALSE)
write.csv(data.frame(USUBJID = rep(d$id, d$falls), FALLDTC = rep(start, d$falls) + unlist(fall_days) - 1),
          "export/falls.csv", row.names = FALSE, quote = FALSE)

z <- qnorm(0.975)
limits <- function(name, estimate, se, back = identity, q = z) {
  setNames(as.list(unname(back(estimate + c(0, -q, q) * se))), paste0(name, c("", "_lower", "_upper")))
}
term <- function(name, fit, row) limits(name, coef(fit)[row], sqrt(vcov(fit)[row, row]), exp)
tight <- coxph.control(eps = 1e-11)
intervals <- do.call(rbind, lapply(1:n, function(i) {
  stops <- unique(c(fall_days[[i]], d$days[i]))
  data.frame(id = i, arm = d$arm[i], start = c(0, head(stops, -1)), stop = stops, event = stops %in% fall_days[[i]])
}))
cox <- coxph(Surv(days, died) ~ arm + age + sex, d, ties = "breslow", control = tight)
ancova <- lm(later ~ arm + base, d)

against_placebo <- function(level) {
  two <- droplevels(subset(d, arm %in% c("Placebo", level)))
  row <- paste0("arm", level)
  size <- table(two$arm)
  p <- tapply(two$resp, two$arm, mean)
  risk_se <- sqrt(sum(p * (1 - p) / size))
  cells <- table(two$arm, two$sex)
  weights <- cells[1, ] * cells[2, ] / colSums(cells)
  within <- apply(tapply(two$resp, list(two$arm, two$sex), mean), 2, diff)
  curves <- survfit(Surv(days, died) ~ arm, two)
  means <- summary(curves, rmean = 250)$table
  rates <- summary(curves, times = 250)
  signed <- function(test) sign(rowSums(as.matrix(test$obs - test$exp))[2]) * sqrt(test$chisq)
  fh <- signed(survdiff(Surv(days, died) ~ arm + strata(sex), two, rho = 1))
  recurrent <- coxph(Surv(start, stop, event) ~ arm, droplevels(subset(intervals, arm %in% two$arm)), cluster = id,
                     ties = "breslow", control = tight)
  counts <- falls ~ arm + offset(log(days))
  # At a first look, the two-sided boundary is that of the alpha spent on each side.
  look <- function(day) {
    cut <- transform(two, limit = as.numeric(as.Date(day) - start[id]) + 1)
    cut <- transform(subset(cut, limit > 0), died = died & days <= limit, days = pmin(days, limit))
    list(events = sum(cut$died), logrank_z = -unname(signed(survdiff(Surv(days, died) ~ arm, cut))),
         boundary_z = qnorm(1 - 2 * (1 - pnorm(qnorm(1 - 0.05 / 4) / sqrt(sum(cut$died) / 70)))))
  }
  list(
    difference = c(limits("risk_difference", 100 * diff(p), 100 * risk_se), risk_difference_nnt = unname(1 / diff(p))),
    margin = list(risk_difference_p = unname(pnorm(-(diff(p) + 0.1) / risk_se))),
    stratified = list(risk_difference = 100 * weighted.mean(within, weights)),
    women = list(risk_difference = 100 * within[["F"]]),
    ratio = limits("relative_risk", diff(log(p)), sqrt(sum((1 - p) / (p * size))), exp),
    restricted = limits("restricted_mean_difference", diff(means[, "rmean"]), sqrt(sum(means[, "se(rmean)"]^2))),
    landmark = limits("landmark_difference", 100 * diff(rates$surv), 100 * sqrt(sum(rates$std.err^2))),
    weighted = list(weighted_logrank_z = unname(fh), weighted_logrank_p = unname(pnorm(fh))),
    cox = c(term("adjusted_hazard_ratio", cox, row),
            one_sided_p = unname(pnorm((coef(cox)[row] - log(1.3)) / sqrt(vcov(cox)[row, row])))),
    recurrent = term("rate_ratio", recurrent, row),
    poisson = term("rate_ratio", glm(counts, poisson, two, control = glm.control(1e-13)), row),
    negative_binomial = list(rate_ratio = exp(coef(MASS::glm.nb(counts, two, control = glm.control(1e-13, 200)))[[row]])),
    ancova = c(limits("difference", coef(ancova)[row], sqrt(vcov(ancova)[row, row]), q = qt(0.975, ancova$df.residual)),
               p = coef(summary(ancova))[row, 4]),
    logrank = list(logrank_p = survdiff(Surv(days, died) ~ arm, two)$pvalue),
    interim = look("2030-01-01"),
    early = look("2020-09-30")
  )
}
high <- subset(d, arm == "High")
answers <- list(
  High = against_placebo("High"), Low = against_placebo("Low"),
  proportional_hazards = unname(cox.zph(cox, transform = "rank")$table[, "chisq"]),
  event_rate = with(poisson.test(sum(high$falls), sum(high$days) / 36525), unname(c(estimate, conf.int))),
  lsmean = unname(predict(ancova, data.frame(arm = "High", base = mean(ancova$model$base)))),
  versions = sapply(c("base", "survival", "MASS"), function(name) as.character(packageVersion(name)), simplify = FALSE)
)
writeLines(jsonlite::toJSON(answers, digits = NA, auto_unbox = TRUE, pretty = TRUE), "answers.json")
