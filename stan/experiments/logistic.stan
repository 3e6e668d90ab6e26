// Logistic regression. The five candidates of the wells study differ only in X.
data {
  int<lower=1> N; // households
  int<lower=1> P; // predictors, the intercept among them
  matrix[N, P] X;
  array[N] int<lower=0, upper=1> y; // 1 if the household switched wells
  real<lower=0> prior_sd;
}
parameters {
  vector[P] beta;
}
model {
  beta ~ normal(0, prior_sd);
  y ~ bernoulli_logit_glm(X, 0, beta);
}
