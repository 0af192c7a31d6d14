package dev.appflow.workbench.cli;

import static com.google.common.base.Verify.verify;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.appflow.workbench.evict.Capacities;
import dev.appflow.workbench.input.InputException;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.TypeConversionException;

/** The values of flags that have a syntax of their own. */
public final class FlagValueFuzzer {
  private static final List<Consumer<String>> PARSERS =
      List.of(
          text -> verify(new SizeConverter().convert(text) >= 0),
          text -> verify(!new SecondsConverter().convert(text).isNegative()),
          text -> verify(new WeightOptions.WeightConverter().convert(text).value() >= 0),
          text -> verify(Capacities.parse(text).count() > 0));

  private FlagValueFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) {
    for (String text : new String(data, UTF_8).lines().toList()) {
      for (Consumer<String> parser : PARSERS) {
        try {
          parser.accept(text);
        } catch (TypeConversionException | InputException refusal) {
          verify(!refusal.getMessage().isEmpty());
        }
      }
    }
  }
}
