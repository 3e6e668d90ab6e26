// The sum over observations n of row_weight[n] * log(sum over models k of w[k] * p[n, k]),
// where w is the softmax of the logits at that observation's input. A model with no
// column of logits has the logit zero.
real stacking_log_score(matrix logits, array[] int input, data matrix lpd, data matrix p,
                        data vector row_weight, data vector input_weight) {
  int K = cols(p);
  int L = cols(logits);

  // Each row of p has a one, so with moderate logits no sum can overflow or underflow.
  if (max(logits) < 300 && min(logits) > -300) {
    matrix[rows(logits), L] odds = exp(logits);
    return dot_product(row_weight,
                       log(rows_dot_product(odds[input], p[ : , 1 : L]) + (K - L) * p[ : , K]))
           - dot_product(input_weight, log(odds * rep_vector(1, L) + (K - L)));
  } else {
    vector[rows(p)] score;
    for (n in 1 : rows(p)) {
      vector[K] f = append_row(logits[input[n]]', rep_vector(0, K - L));
      score[n] = log_sum_exp(f + lpd[n]') - log_sum_exp(f);
    }
    return dot_product(row_weight, score);
  }
}
