package io.github.hessketch.spark.internal.input;

import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/** Finds a param by the library's key for it: "l1_penalty" is the param {@code l1Penalty}. */
public final class ParamKeys {
  private static final Pattern WORD_START = Pattern.compile("_(.)");

  private ParamKeys() {}

  /** Returns the param. */
  public static Param<Object> param(Params params, String key) {
    return params.getParam(
        WORD_START.matcher(key).replaceAll(start -> start.group(1).toUpperCase(Locale.ROOT)));
  }

  /** Returns the value of a param that is a number. */
  public static double number(Params params, String key) {
    return (Double) params.getOrDefault(param(params, key));
  }
}
