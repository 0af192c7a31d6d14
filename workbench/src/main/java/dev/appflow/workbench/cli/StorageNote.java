package dev.appflow.workbench.cli;

import com.google.gson.JsonObject;
import java.io.PrintWriter;

/** Says that a report's times are predicted, and from which model of the storage. */
record StorageNote(String device, boolean assumed) {
  void print(PrintWriter out) {
    Terminal.line(out, "Predicted: times come from the storage model of device %s.", device);
    if (assumed) {
      out.println("That model is assumed; ./appflow calibrate measures your own.");
    }
  }

  JsonObject toJson() {
    JsonObject json = new JsonObject();
    json.addProperty("predicted", true);
    json.addProperty("device", device);
    json.addProperty("storage_assumed", assumed);
    return json;
  }
}
