package io.hierstack;

import org.junit.jupiter.api.Tag;

@Tag("cmdstan")
class CmdStanReferenceTest extends ReferenceFits {
  @Override
  Engine engine() {
    return Engine.CMDSTAN;
  }
}
