package dev.appflow.api;

/** Says which field of a message is wrong, and what it may be. */
public final class InvalidMessageException extends IllegalArgumentException {
  private final String field;
  private final String problem;

  InvalidMessageException(String field, String problem) {
    super(field + " " + problem);
    this.field = field;
    this.problem = problem;
  }

  /** Returns the same fault, as seen from the message that holds this one in a field. */
  InvalidMessageException within(String outerField) {
    return new InvalidMessageException(outerField + "." + field, problem);
  }

  /** Returns the field's path in the schema's names, such as {@code preload.budget_bytes}. */
  public String field() {
    return field;
  }
}
