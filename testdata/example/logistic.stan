// Logistic regression. The design matrix is data, so one compiled program fits many models.
data {
  int<lower=0> N;                    // observations
  int<lower=1> P;                    // predictors
  matrix[N, P] X;
  array[N] int<lower=0, upper=1> y;
  int<lower=0> N_new;                // new rows to predict
  matrix[N_new, P] X_new;
}
parameters {
  real alpha;
  vector[P] beta;
}
model {
  alpha ~ normal(0, 2.5);
  beta ~ normal(0, 2.5);
  y ~ bernoulli_logit_glm(X, alpha, beta);
}
generated quantities {
  vector[N] log_lik;                 // for `hierstack loo`
  array[N_new] int y_rep;            // for `hierstack blend`
  for (n in 1:N) {
    log_lik[n] = bernoulli_logit_lpmf(y[n] | alpha + X[n] * beta);
  }
  for (n in 1:N_new) {
    y_rep[n] = bernoulli_logit_rng(alpha + X_new[n] * beta);
  }
}
