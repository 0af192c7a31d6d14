package dev.appflow.workbench.model;

import dev.appflow.workbench.input.InputException;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/** Finds what the optimizer module provides, which the launcher builds only for a flag. */
public final class Optimizers {
  private Optimizers() {}

  /** Returns the service that a command's flag needs, or throws {@link InputException}. */
  public static <T> T load(Class<T> service, String command, String flag) {
    try {
      return ServiceLoader.load(service)
          .findFirst()
          .orElseThrow(
              () ->
                  new InputException(
                      flag
                          + " needs the optimizer module, which is not on the class path;"
                          + " run it from a checkout, as ./appflow %s %s"
                              .formatted(command, flag)));
    } catch (ServiceConfigurationError e) {
      throw new InputException(
          flag
              + " cannot load OR-Tools, which needs a platform that it supports and a writable"
              + " temporary directory: "
              + (e.getCause() == null ? e : e.getCause()),
          e);
    }
  }
}
