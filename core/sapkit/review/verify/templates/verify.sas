/* Fits a run's models and tests again in SAS, and writes results.csv beside this file. Then:

       sap diff RUN_DIR results.csv --tolerance 1e-4

   THIS PROGRAM IS UNTESTED. It was written from the documentation of SAS/STAT 15, and has never been run in SAS.
   Read the log before you trust an agreement or a difference. SAS stops a mixed model short of the optimum, so its
   estimates can differ by 0.001, and its degrees of freedom by 1.

   It checks the statistics, and not the derivations: it starts from the rows that the run stored.
   verify_rows.csv has each model's rows. A regression's terms are the columns c1, c2 and so on, with c1 the intercept
   if it has one; covariates are centred and scaled. verify_keys.csv says which row of results.csv each quantity gives.

   Use a UTF-8 session, and set the folder that holds this file. */

%let folder = .;

options nonotes;
ods graphics off;
ods exclude all;
%global _alpha _method;

%macro read(columns, width);
  data rows(index=(model));
    infile "&folder/verify_rows.csv" dsd firstobs=2 truncover lrecl=32767 termstr=crlf;
    input model subject days event y group level stratum visit time c1-c&columns;
  run;
  data keys;
    infile "&folder/verify_keys.csv" dsd firstobs=2 truncover lrecl=32767 termstr=crlf encoding="utf-8";
    length part form $12 key1-key7 $&width;
    input quantity part form scale key1-key7;
  run;
  data answers;
    length quantity estimate se df lower upper p statistic 8;
    call missing(of _all_);
    stop;
  run;
%mend;

/* A procedure that fails must not leave the model before it to answer in its place. */
%macro start(model, method, alpha);
  %let _alpha = &alpha;
  %let _method = &method;
  proc datasets library=work nolist nowarn memtype=all;
    delete fit result curve quartiles;
  quit;
  data d;
    set rows(where=(model = &model));
  run;
%mend;

%macro clear;
  proc datasets library=work nolist nowarn;
    delete found;
  quit;
%mend;

%macro keep(number, from=found);
  %if %sysfunc(exist(&from)) %then %do;
    data one;
      if 0 then set answers;
      set &from;
      quantity = &number;
      keep quantity estimate se df lower upper p statistic;
    run;
    proc append base=answers data=one;
    run;
  %end;
%mend;

/* Regressions. Each stores its fit, and PROC PLM gives the estimates. */

%macro fit_cox(model, columns=, ties=, gconv=1e-8, alpha=0.05);
  %start(&model, cox, &alpha)
  proc phreg data=d;
    model days*event(0) = c1-c&columns / rl ties=&ties gconv=&gconv;
    strata stratum;
    store fit;
  run;
%mend;

%macro fit_fine_gray(model, columns=, alpha=0.05);
  %start(&model, fine_gray, &alpha)
  proc phreg data=d;
    model days*event(0) = c1-c&columns / rl alpha=&alpha eventcode=1;
    ods output ParameterEstimates=result;
  run;
%mend;

%macro fit_logistic(model, columns=, alpha=0.05);
  %start(&model, logistic, &alpha)
  proc logistic data=d;
    model y(event="1") = c2-c&columns;
    store fit;
  run;
%mend;

%macro fit_linear(model, columns=, alpha=0.05);
  %start(&model, linear, &alpha)
  proc glm data=d;
    model y = c2-c&columns;
    store fit;
  quit;
%mend;

%macro fit_poisson(model, columns=, alpha=0.05);
  %start(&model, poisson, &alpha)
  proc genmod data=d;
    model y = c2-c&columns / dist=poisson link=log pscale;
    store fit;
  run;
%mend;

%macro fit_gee(model, columns=, working=, alpha=0.05);
  %start(&model, gee, &alpha)
  proc genmod data=d;
    class subject %if &working = ar1 %then visit;;
    model y = c2-c&columns / dist=poisson link=log;
    repeated subject=subject /
      %if &working = ar1 %then type=ar(1) within=visit; %else %if &working = exchangeable %then type=exch; %else type=ind;;
    store fit;
  run;
%mend;

%macro fit_mmrm(model, columns=, covariance=, alpha=0.05);
  %start(&model, mmrm, &alpha)
  proc mixed data=d method=reml;
    class subject visit;
    model y = c2-c&columns / s cl ddfm=kr;
    repeated visit / sub=subject type=%if &covariance = ar1 %then ar(1); %else &covariance;;
    store fit;
  run;
%mend;

/* The containment method finds a term's degrees of freedom by its name, which these columns lack. So this gives only
   estimates and standard errors. */
%macro fit_random_slopes(model, columns=, covariance=, alpha=0.05);
  %start(&model, random_slopes, &alpha)
  proc mixed data=d method=reml;
    class subject;
    model y = c2-c&columns / s;
    random intercept time / sub=subject type=&covariance;
    store fit;
  run;
%mend;

%macro ask_effect(number, weights);
  %clear
  %if &_method = fine_gray %then %do;
    data found;
      set result(keep=Parameter Estimate StdErr ProbChiSq HRLowerCL HRUpperCL);
      where lowcase(Parameter) = "%scan(&weights, 1)";
      se = StdErr; p = ProbChiSq; lower = log(HRLowerCL); upper = log(HRUpperCL);
    run;
  %end;
  %else %do;
    %if &_method ne cox and %scan(&weights, 1) = c1 %then %let weights = intercept %substr(&weights, 4);
    proc plm restore=fit;
      estimate &weights / cl alpha=&_alpha;
      ods output Estimates=found;
    run;
    data found;
      set found;
      se = StdErr; p = coalesce(Probt, Probz);
      %if &_method = random_slopes %then call missing(df, p, lower, upper);;
    run;
  %end;
  %keep(&number)
%mend;

%macro ask_joint(number, weights);
  %clear
  proc plm restore=fit;
    estimate %unquote(&weights) / joint;
    ods output Contrasts=found;
  run;
  data found;
    set found;
    p = coalesce(ProbF, ProbChiSq);
    keep p;
  run;
  %keep(&number)
%mend;

/* Curves */

%macro fit_kaplan_meier(model, limits=, alpha=0.05);
  %start(&model, kaplan_meier, &alpha)
  proc lifetest data=d conftype=&limits alpha=&alpha alphaqt=&alpha outsurv=curve;
    time days*event(0);
    ods output Quartiles=quartiles;
  run;
  data curve;
    set curve(where=(_CENSOR_ ne 1) rename=(Survival=estimate SDF_LCL=lower SDF_UCL=upper));
  run;
%mend;

%macro fit_cumulative_incidence(model, alpha=0.05);
  %start(&model, cumulative_incidence, &alpha)
  proc lifetest data=d conftype=loglog error=aalen alpha=&alpha outcif=curve;
    time days*event(0) / eventcode=1;
  run;
  data curve;
    set curve(rename=(CIF=estimate CIF_LCL=lower CIF_UCL=upper));
  run;
%mend;

%macro ask_rate(number, day);
  %clear
  data found;
    set curve(where=(days <= &day)) end=last;
    if last;
  run;
  %keep(&number)
%mend;

%macro ask_median(number);
  %clear
  data found;
    set quartiles(where=(Percent = 50) rename=(LowerLimit=lower UpperLimit=upper));
  run;
  %keep(&number)
%mend;

/* Tests, and estimates that need no model. Each leaves one row in `result`. */

%macro take(assignments);
  data result;
    set result;
    %unquote(&assignments);
  run;
%mend;

%macro fit_logrank(model, alpha=0.05);
  %start(&model, logrank, &alpha)
  proc lifetest data=d notable;
    time days*event(0);
    strata stratum / group=group test=logrank;
    ods output HomTests=result;
  run;
  %take(%str(statistic = ChiSq; p = ProbChiSq))
%mend;

%macro fit_gray(model, alpha=0.05);
  %start(&model, gray, &alpha)
  proc lifetest data=d;
    time days*event(0) / eventcode=1;
    strata group;
    ods output GrayTest=result;
  run;
  %take(%str(p = ProbChiSq))
%mend;

%macro fit_cmh(model, alpha=0.05);
  %start(&model, cmh, &alpha)
  proc freq data=d;
    tables stratum*group*event / cmh alpha=&alpha;
    output out=result cmh;
  run;
  %take(%str(p = P_CMHGA; estimate = _MHOR_; lower = L_MHOR; upper = U_MHOR))
%mend;

%macro fit_proportion(model, alpha=0.05);
  %start(&model, proportion, &alpha)
  data d;
    set d end=last;
    count = 1;
    output;
    if last then do y = 0, 1; count = 0; output; end;
  run;
  proc freq data=d;
    weight count / zeros;
    tables y / binomial(level="1") alpha=&alpha;
    exact binomial;
    output out=result binomial;
  run;
  %take(%str(lower = XL_BIN; upper = XU_BIN))
%mend;

%macro fit_fisher(model, alpha=0.05);
  %start(&model, fisher, &alpha)
  proc freq data=d;
    tables group*level / fisher;
    output out=result fisher;
  run;
  %take(%str(p = XP2_FISH))
%mend;

%macro fit_chi_square(model, alpha=0.05);
  %start(&model, chi_square, &alpha)
  proc freq data=d;
    tables group*level / chisq;
    output out=result pchi;
  run;
  %take(%str(p = P_PCHI))
%mend;

%macro one_way(model, test, p);
  %start(&model, one_way, 0.05)
  proc npar1way data=d &test;
    class group;
    var y;
    output out=result &test;
  run;
  %take(%str(p = &p))
%mend;
%macro fit_wilcoxon(model, alpha=0.05); %one_way(&model, wilcoxon, P2_WIL) %mend;
%macro fit_kruskal_wallis(model, alpha=0.05); %one_way(&model, wilcoxon, P_KW) %mend;
%macro fit_anova(model, alpha=0.05); %one_way(&model, anova, P_F) %mend;

%macro fit_t_test(model, alpha=0.05);
  %start(&model, t_test, &alpha)
  proc ttest data=d;
    class group;
    var y;
    ods output TTests=result(where=(Method = "Pooled"));
  run;
  %take(%str(p = Probt))
%mend;

%macro ask_result(number);
  %keep(&number, from=result)
%mend;

%macro finish;
  proc sort data=keys;
    by quantity;
  run;
  data _null_;
    file "&folder/results.csv" dsd lrecl=32767 termstr=crlf encoding="utf-8";
    if _n_ = 1 then put "output,population,variable,level,by,group,statistic,value";
    if last then putlog "Wrote " written "results. SAS gave no value for " lacking "more, which are left out.";
    merge keys answers end=last;
    by quantity;
    select (part);
      when ("estimate") value = estimate;
      when ("se") value = se;
      when ("df") value = df;
      when ("lower") value = lower;
      when ("upper") value = upper;
      when ("p") value = p;
      when ("statistic") value = statistic;
      otherwise value = .;
    end;
    if missing(value) then lacking + 1;
    else do;
      if form = "exp" then value = exp(value);
      if form = "complement" then value = 1 - value;
      value = value * scale;
      written + 1;
      put key1-key7 value :best32.;
    end;
  run;
  ods exclude none;
  options notes;
%mend;

/* The run's models, under the first output that uses each. */
