package dev.appflow.workbench.classes;

import static dev.appflow.workbench.input.InputException.quote;

import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Text;
import java.io.File;
import java.util.regex.Pattern;

/**
 * An argument: {@code FILE}, or {@code APP=FILE}.
 *
 * @param named whether the user gave the app, so that it is not just the file's name
 */
public record AppFile(String app, String file, boolean named) {
  // Only known endings come off, as a package's name has dots of its own.
  private static final Pattern ENDING =
      Pattern.compile(
          "(?i)(?<=.)(-primary|[-.](baseline|startup)-prof)?(\\.prof)?"
              + "(\\.(txt|log|lst|list|classlist|classes|out))?(\\.(gz|bz2|zip))?$");

  public static AppFile parse(String argument) {
    int equals = argument.indexOf('=');
    if (equals < 0 || new File(argument).exists()) {
      String name = ENDING.matcher(new File(argument).getName()).replaceFirst("");
      return new AppFile(argument.equals("-") ? "stdin" : Text.clean(name), argument, false);
    }
    String app = Text.clean(argument.substring(0, equals)).strip();
    if (app.isEmpty() || equals == argument.length() - 1) {
      throw new InputException(quote(argument) + " is not like com.example.maps=maps.txt");
    }
    return new AppFile(app, argument.substring(equals + 1), true);
  }
}
