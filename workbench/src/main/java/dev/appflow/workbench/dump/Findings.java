package dev.appflow.workbench.dump;

import java.util.List;

/** What a parser found. */
public interface Findings {
  /** The kinds of capture that gave something usable. */
  List<Kind> kinds();

  /** What {@code inspect} shows: only the facts that apply to those kinds. */
  List<Fact> facts();
}
