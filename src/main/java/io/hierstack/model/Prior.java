package io.hierstack.model;

/** The family of prior on a term's coefficients. */
public sealed interface Prior {
  /** One constant for each class of prior. Later releases may add more. */
  enum Kind {
    HIERARCHICAL,
    FIXED,
    DECOMPOSED,
    HORSESHOE
  }

  /** Which class this is. A switch on it that forgets a kind does not compile. */
  Kind kind();

  /** normal(0, sigma_k), with a half-normal sigma_k learned for each model. The default. */
  static Prior hierarchical() {
    return new Hierarchical();
  }

  /** normal(0, scale), with nothing learned. */
  static Prior fixed() {
    return new Fixed();
  }

  /** The feature-model decomposition with lambda_m ~ inverse-gamma(3, 2). */
  static Decomposed decomposed() {
    return new Decomposed(3, 2);
  }

  /** The regularised horseshoe with a slab of scale 2 and 4 degrees of freedom. */
  static Horseshoe horseshoe() {
    return new Horseshoe(2, 4);
  }

  /** See {@link #hierarchical()}. */
  record Hierarchical() implements Prior {
    @Override
    public Kind kind() {
      return Kind.HIERARCHICAL;
    }

    @Override
    public String toString() {
      return "hierarchical";
    }
  }

  /** See {@link #fixed()}. */
  record Fixed() implements Prior {
    @Override
    public Kind kind() {
      return Kind.FIXED;
    }

    @Override
    public String toString() {
      return "fixed";
    }
  }

  /** normal(0, sigma_k lambda_m), where the models share lambda_m ~ inverse-gamma(a, b). */
  record Decomposed(double a, double b) implements Prior {
    /** Refuses a parameter that is not positive. */
    public Decomposed {
      Syntax.positive("a", a);
      Syntax.positive("b", b);
    }

    @Override
    public Kind kind() {
      return Kind.DECOMPOSED;
    }

    @Override
    public String toString() {
      return equals(decomposed())
          ? "decomposed"
          : "decomposed(a=" + Syntax.number(a) + ", b=" + Syntax.number(b) + ")";
    }
  }

  /**
   * The regularised horseshoe of Piironen and Vehtari (2017): most coefficients near zero, and a
   * few as large as a Student-t slab allows. The term's scale is that of the global shrinkage.
   */
  record Horseshoe(double slabScale, double slabDf) implements Prior {
    /** Refuses a parameter that is not positive. */
    public Horseshoe {
      Syntax.positive("slab_scale", slabScale);
      Syntax.positive("slab_df", slabDf);
    }

    @Override
    public Kind kind() {
      return Kind.HORSESHOE;
    }

    @Override
    public String toString() {
      return equals(horseshoe())
          ? "horseshoe"
          : "horseshoe(slab_scale="
              + Syntax.number(slabScale)
              + ", slab_df="
              + Syntax.number(slabDf)
              + ")";
    }
  }
}
