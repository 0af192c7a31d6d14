package dev.appflow.workbench.report;

import java.util.List;

/**
 * A report, in the order that it is read. Every string is plain text, and may come from a capture.
 *
 * @param title the conclusion, in one sentence
 * @param subject what was read, and on what it was run
 * @param findings what else a reader in a hurry must know, a sentence or two each
 * @param figures the three to five headline figures
 * @param notes the method, what was assumed and what was left out
 */
public record Page(
    String title,
    Basis basis,
    String subject,
    List<String> findings,
    List<Figure> figures,
    List<Section> sections,
    List<String> notes) {
  /** Where the figures come from. It is shown above the title and on every chart and table. */
  public enum Basis {
    MEASURED("Measured"),
    SIMULATED("Simulated");

    final String label;

    Basis(String label) {
      this.label = label;
    }
  }

  /** As in "Kills", "12", "against 40 under stock". */
  public record Figure(String label, String value, String detail) {}

  /** A heading, a paragraph on how to read what follows (or empty), and what follows. */
  public record Section(String heading, String text, List<Block> blocks) {
    public Section(String heading, String text, Block... blocks) {
      this(heading, text, List.of(blocks));
    }
  }

  /** A chart, a table or a listing. */
  public sealed interface Block permits Chart, Table, Listing {}

  /** Text to copy, such as commands. */
  public record Listing(String title, String text) implements Block {}
}
