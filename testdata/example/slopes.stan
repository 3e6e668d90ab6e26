// Repeated measures, with an intercept for each subject and, if asked for, a slope.
data {
  int<lower=1> J;                      // subjects
  int<lower=1> T;                      // measurements of each
  vector[T] day;
  array[J] vector[T] y;
  int<lower=0, upper=1> random_slopes;
  int<lower=0, upper=J> left_out;      // a subject to fit without, or 0
}
parameters {
  real alpha;
  real beta;
  real<lower=0> sigma;
  real<lower=0> tau_intercept;
  real<lower=0> tau_slope;
  vector[J] z_intercept;
  vector[J] z_slope;
}
model {
  alpha ~ normal(0, 5);
  beta ~ normal(0, 5);
  sigma ~ normal(0, 2);
  tau_intercept ~ normal(0, 2);
  tau_slope ~ normal(0, 2);
  z_intercept ~ std_normal();
  z_slope ~ std_normal();
  for (j in 1:J) {
    if (j != left_out) {
      y[j] ~ normal(alpha + tau_intercept * z_intercept[j]
                    + (beta + random_slopes * tau_slope * z_slope[j]) * day, sigma);
    }
  }
}
generated quantities {
  vector[J * T] log_lik;      // each row, given its subject's own effects
  vector[J] log_lik_subject;  // all of a subject's rows, with its effects integrated out
  {
    matrix[T, T] covariance = add_diag(
        square(tau_intercept) + random_slopes * square(tau_slope) * day * day', square(sigma));
    for (j in 1:J) {
      vector[T] mu = alpha + tau_intercept * z_intercept[j]
                     + (beta + random_slopes * tau_slope * z_slope[j]) * day;
      for (t in 1:T) {
        log_lik[(j - 1) * T + t] = normal_lpdf(y[j, t] | mu[t], sigma);
      }
      log_lik_subject[j] = multi_normal_lpdf(y[j] | alpha + beta * day, covariance);
    }
  }
}
