package dev.appflow.workbench.cli;

import com.google.gson.JsonElement;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonStreamParser;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Describes a command's JSON as one line for each path and type, as in "rank .launches number". */
final class JsonKeys {
  /** Objects that are keyed by users, policies, capacities, settings, or whatever happened. */
  private static final Pattern KEYED_BY_INPUT =
      Pattern.compile(
          "evict .*\\.(per_user|(gap_closed|hit_ratio|margin_over_lru|users_below_lru)\\w*(\\.\\*)?)"
              + "|replay \\.policies|solve \\.choice|tune .*\\.settings(\\.\\*)?"
              + "|agent \\.figures|launch \\.doubts");

  private JsonKeys() {}

  static Set<String> of(String command, String output) {
    Set<String> lines = new TreeSet<>();
    new JsonStreamParser(output).forEachRemaining(json -> add(command + " ", json, lines));
    return lines;
  }

  private static void add(String path, JsonElement json, Set<String> lines) {
    if (json.isJsonObject()) {
      if (!path.endsWith(" ")) {
        lines.add(path + " object");
      }
      json.getAsJsonObject()
          .asMap()
          .forEach(
              (key, value) ->
                  add(
                      path + "." + (KEYED_BY_INPUT.matcher(path).matches() ? "*" : key),
                      value,
                      lines));
    } else if (json.isJsonArray()) {
      lines.add(path + " array");
      json.getAsJsonArray().forEach(item -> add(path + "[]", item, lines));
    } else {
      // Whether a launch's ratio is known depends on the machine's timing.
      boolean steady = !path.matches("launch .*recovered\\w*");
      lines.add(
          path + " " + (steady && json instanceof JsonPrimitive value ? type(value) : "null"));
    }
  }

  private static String type(JsonPrimitive value) {
    return value.isBoolean() ? "boolean" : value.isNumber() ? "number" : "string";
  }
}
