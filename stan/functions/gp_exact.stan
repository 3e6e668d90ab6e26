// One Gaussian process with a squared-exponential kernel for each column of standard normals z.
matrix gp_exact(data array[] vector x, data real jitter, vector amplitude, vector length_scale,
                matrix z) {
  matrix[rows(z), cols(z)] f;
  for (k in 1 : cols(z)) {
    matrix[rows(z), rows(z)] kernel = add_diag(gp_exp_quad_cov(x, 1.0, length_scale[k]), jitter);
    f[ : , k] = amplitude[k] * (cholesky_decompose(kernel) * z[ : , k]);
  }
  return f;
}
