// Prior sds of a Hilbert-space basis (Riutort-Mayol et al. 2023): the square root of the
// squared-exponential kernel's spectral density in D dimensions, at squared frequencies omega2.
matrix gp_spectral_sd(data vector omega2, int D, vector amplitude, vector length_scale) {
  return diag_post_multiply(exp(-0.25 * omega2 * square(length_scale)'),
                            amplitude .* pow(sqrt(2 * pi()) * length_scale, 0.5 * D));
}
