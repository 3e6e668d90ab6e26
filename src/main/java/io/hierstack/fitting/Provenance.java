package io.hierstack.fitting;

import io.hierstack.internal.io.Resources;
import io.hierstack.table.Table;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** What a fit was made from, when, and with which software. */
final class Provenance {
  private Provenance() {}

  static Map<String, String> of(Table training, Learned estimate, Instant created) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("data", training.source());
    facts.put("data_sha256", training.sha256());
    facts.put("created", created.truncatedTo(ChronoUnit.SECONDS).toString());
    facts.put("hierstack", Resources.version());
    estimate.cmdStanVersion().ifPresent(version -> facts.put("cmdstan", version));
    facts.put("java", System.getProperty("java.vm.name") + " " + Runtime.version());
    facts.put("os", System.getProperty("os.name") + " " + System.getProperty("os.version"));
    facts.put("cpu", System.getProperty("os.arch"));
    return Collections.unmodifiableMap(facts);
  }
}
