package io.hierstack;

class JvmReferenceTest extends ReferenceFits {
  @Override
  Engine engine() {
    return Engine.JVM;
  }
}
