package dev.appflow.workbench.cli;

import com.google.gson.JsonElement;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonStreamParser;
import java.util.Set;
import java.util.TreeSet;

/** Describes a command's JSON as one line for each path and type, as in "rank .launches number". */
final class JsonKeys {
  /** Objects whose keys are the user's own names. */
  private static final Set<String> KEYED_BY_INPUT = Set.of();

  private JsonKeys() {}

  static Set<String> of(String command, String output) {
    Set<String> lines = new TreeSet<>();
    new JsonStreamParser(output).forEachRemaining(json -> add(command + " ", json, lines));
    return lines;
  }

  private static void add(String path, JsonElement json, Set<String> lines) {
    if (json.isJsonObject()) {
      json.getAsJsonObject()
          .asMap()
          .forEach(
              (key, value) ->
                  add(path + "." + (KEYED_BY_INPUT.contains(path) ? "*" : key), value, lines));
    } else if (json.isJsonArray()) {
      lines.add(path + " array");
      json.getAsJsonArray().forEach(item -> add(path + "[]", item, lines));
    } else {
      lines.add(path + " " + (json instanceof JsonPrimitive value ? type(value) : "null"));
    }
  }

  private static String type(JsonPrimitive value) {
    return value.isBoolean() ? "boolean" : value.isNumber() ? "number" : "string";
  }
}
