package dev.appflow.workbench.cli;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;

/** One run of the command, in this JVM. */
record Run(int status, String out, String err) {
  static Run appflow(String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), args);
    if (out.toString().startsWith("{")) {
      Surface.add("json", JsonKeys.of(args[0], out.toString()));
    }
    return new Run(status, out.toString(), err.toString());
  }

  JsonObject json() {
    return JsonParser.parseString(out).getAsJsonObject();
  }
}
