package io.hierstack.engine.stan;

/** The blocks of a Stan program that terms write to, in order. */
enum Section {
  FUNCTIONS("functions"),
  DATA("data"),
  TRANSFORMED_DATA("transformed data"),
  PARAMETERS("parameters"),
  TRANSFORMED_PARAMETERS("transformed parameters"),
  MODEL("model");

  final String keyword;

  Section(String keyword) {
    this.keyword = keyword;
  }
}
