// Gaussian-process regression with the latent function integrated out.
data {
  int<lower=1> N;
  array[N] real x;
  vector[N] y;
  real<lower=0> prior_scale;
}
parameters {
  real<lower=0> rho; // length scale
  real<lower=0> a; // amplitude
  real<lower=0> sigma; // noise
}
model {
  matrix[N, N] covariance = add_diag(gp_exp_quad_cov(x, a, rho), square(sigma));
  rho ~ cauchy(0, prior_scale);
  a ~ cauchy(0, prior_scale);
  sigma ~ cauchy(0, prior_scale);
  y ~ multi_normal_cholesky(rep_vector(0, N), cholesky_decompose(covariance));
}
