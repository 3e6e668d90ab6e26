// The full poll model with its binomial likelihood. `hierstack reproduce election-check` samples
// it to check the closed form that the election study uses. All scales are on the logit scale.
data {
  int<lower=1> states;
  int<lower=1> days;  // only days with a poll, counted backwards from the election
  int<lower=1> pollsters;
  int<lower=1> modes;
  int<lower=1> populations;
  int<lower=1> known;  // polls that have ended; they come first
  int<lower=known + 1> polls;  // those, and the polls to forecast

  array[polls] int<lower=1, upper=states + 1> area;  // a state, or states + 1 for the nation
  array[polls] int<lower=1, upper=days> day;
  array[polls] int<lower=1, upper=pollsters> pollster;
  array[polls] int<lower=1, upper=modes> mode;
  array[polls] int<lower=1, upper=populations> population;
  vector<lower=0, upper=1>[polls] follows_non_response;
  array[polls] int<lower=0> clinton;
  array[polls] int<lower=1> two_party;

  vector<lower=0>[days] days_left;  // increasing
  matrix[states + 1, states] loadings;  // the average of states that each area is
  cov_matrix[states] state_covariance;  // scaled to a national sd of 1
  vector[states] fundamentals;

  real<lower=0> fundamentals_sd;
  real<lower=0> daily_step_sd;
  real<lower=0> polling_bias_sd;
  real<lower=0> pollster_sd;
  real<lower=0> mode_sd;
  real<lower=0> population_sd;
  real<lower=0> non_response_sd;
  real<lower=0> poll_noise_sd;
}
transformed data {
  // Maps independent standard normals to each area's share of a correlated shock.
  matrix[states + 1, states] shock = loadings * cholesky_decompose(state_covariance);
  vector[states + 1] area_fundamentals = loadings * fundamentals;
  // The steps between two days with polls add up to one longer step.
  vector[days] gap = days_left - append_row(0, head(days_left, days - 1));
  vector[days] step_sd = daily_step_sd * sqrt(gap);
}
parameters {
  vector[states] z_election_day;
  array[days] vector[states] z_step;
  vector[states] z_polling_bias;
  vector[pollsters] z_pollster;
  vector[modes] z_mode;
  vector[populations] z_population;
  vector[days] z_non_response;
  real<lower=0, upper=1> non_response_correlation;
  vector[known] z_poll_noise;
}
transformed parameters {
  vector[polls] expected_logit;  // all but the poll's own noise
  {
    array[days] vector[states] position;
    vector[days] non_response;
    position[1] = fundamentals_sd * z_election_day + polling_bias_sd * z_polling_bias
                  + step_sd[1] * z_step[1];
    non_response[1] = non_response_sd * z_non_response[1];
    for (d in 2:days) {
      real kept = pow(non_response_correlation, gap[d]);
      position[d] = position[d - 1] + step_sd[d] * z_step[d];
      non_response[d] = kept * non_response[d - 1]
                        + non_response_sd * sqrt(1 - square(kept)) * z_non_response[d];
    }
    for (i in 1:polls) {
      expected_logit[i] = area_fundamentals[area[i]] + shock[area[i]] * position[day[i]];
    }
    expected_logit += pollster_sd * z_pollster[pollster] + mode_sd * z_mode[mode]
                      + population_sd * z_population[population]
                      + follows_non_response .* non_response[day];
  }
}
model {
  z_election_day ~ std_normal();
  for (d in 1:days) {
    z_step[d] ~ std_normal();
  }
  z_polling_bias ~ std_normal();
  z_pollster ~ std_normal();
  z_mode ~ std_normal();
  z_population ~ std_normal();
  z_non_response ~ std_normal();
  non_response_correlation ~ normal(0.7, 0.1);
  z_poll_noise ~ std_normal();
  head(clinton, known) ~ binomial_logit(head(two_party, known),
                                        head(expected_logit, known) + poll_noise_sd * z_poll_noise);
}
generated quantities {
  vector[polls - known] forecast_logit;
  vector[polls - known] log_lik;
  for (i in (known + 1):polls) {
    forecast_logit[i - known] = normal_rng(expected_logit[i], poll_noise_sd);
    log_lik[i - known] = binomial_logit_lpmf(clinton[i] | two_party[i], forecast_logit[i - known]);
  }
}
