package dev.appflow.workbench.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** Builds the values that several JSON reports have. */
final class JsonValues {
  private JsonValues() {}

  static <T> JsonArray array(List<T> items, Function<T, JsonElement> toJson) {
    JsonArray array = new JsonArray();
    items.stream().map(toJson).forEach(array::add);
    return array;
  }

  /** Returns a constant's name as keys and values spell it. */
  static String key(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** Returns a measured figure to three decimals. */
  static double rounded(double figure) {
    return Math.round(figure * 1000) / 1000.0;
  }
}
