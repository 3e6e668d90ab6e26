// The sum over observations n of row_weight[n] * log(sum over models k of w[k] * exp(lpd[n, k])),
// where w is the softmax of the logits of the models that the observation has. A model
// with no column of logits has the logit zero.
real renormalised_log_score(matrix logits, array[] int input, data matrix lpd,
                            data matrix absent, data vector row_weight) {
  vector[cols(lpd) - cols(logits)] fixed = rep_vector(0, cols(lpd) - cols(logits));
  vector[rows(lpd)] score;
  for (n in 1 : rows(lpd)) {
    // -1e9 stands for -Inf, whose derivatives are not numbers.
    vector[cols(lpd)] f = append_row(logits[input[n]]', fixed) - 1e9 * absent[n]';
    score[n] = log_sum_exp(f + lpd[n]') - log_sum_exp(f);
  }
  return dot_product(row_weight, score);
}
