/** Bayesian hierarchical stacking. The exported packages are the API; all others may change. */
module io.hierstack {
  requires static transitive org.jspecify;
  requires com.fasterxml.jackson.databind;
  requires ejml.core;
  requires ejml.ddense;
  requires java.xml;
  requires org.apache.commons.csv;
  requires org.apache.commons.exec;
  requires org.apache.commons.rng.api;
  requires org.apache.commons.rng.core;
  requires org.apache.commons.rng.sampling;
  requires org.apache.commons.statistics.distribution;

  // The command line, and the readers of binary files.
  requires static aircompressor;
  requires static info.picocli;
  requires static io.jhdf;
  requires static me.tongfei.progressbar;
  requires static org.apache.commons.compress;
  requires static org.tukaani.xz;

  exports io.hierstack;
  exports io.hierstack.cmdstan;
  exports io.hierstack.common;
  exports io.hierstack.draws;
  exports io.hierstack.evaluate;
  exports io.hierstack.hub;
  exports io.hierstack.leaderboard;
  exports io.hierstack.loo;
  exports io.hierstack.model;
  exports io.hierstack.nuts;
  exports io.hierstack.predictive;
  exports io.hierstack.report;
  exports io.hierstack.table;
  exports io.hierstack.verdict;

  opens io.hierstack.cli to
      info.picocli;
}
