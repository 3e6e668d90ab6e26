// Prior sds under the regularised horseshoe (Piironen and Vehtari 2017):
// sigma * lambda while that is small, and at most sqrt(slab).
matrix horseshoe_sd(vector sigma, matrix lambda, vector slab) {
  matrix[rows(lambda), cols(lambda)] spike = diag_post_multiply(lambda, sigma);
  return spike ./ sqrt(1 + diag_post_multiply(square(spike), inv(slab)));
}
