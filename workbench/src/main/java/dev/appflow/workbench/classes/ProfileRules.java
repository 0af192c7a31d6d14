package dev.appflow.workbench.classes;

import com.google.common.base.Splitter;
import dev.appflow.workbench.input.SkipReason;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads ART's text profiles, and plain lists, whose lines are the simplest rules of a profile.
 *
 * <pre>
 * Lcom/example/Main;
 * HSPLcom/example/Main;->onCreate(Landroid/os/Bundle;)V
 * {com.example.maps}Landroid/view/View;
 * Landroid/view/View;@com.example.maps,com.example.mail
 * android.view.View
 * </pre>
 */
final class ProfileRules implements ListParser {
  private static final SkipReason AFTER_START =
      new SkipReason("after_start", "method without the startup flag S");

  private static final Pattern RULE =
      Pattern.compile(
          "(?:\\{(?<app>[^{}]*)})?"
              + "(?:(?<flags>[HSP]{0,3})(?<owner>L[^;]+;)->[^@]+|(?<type>[^@\\s]+))"
              + "(?:@(?<apps>[\\w.,:-]*))?");
  private static final Splitter APPS = Splitter.on(',').trimResults().omitEmptyStrings();

  @Override
  public void parse(String line, Sink sink) {
    if (PlainList.isDirective(line)) {
      return;
    }
    Matcher rule = RULE.matcher(PlainList.withoutRemark(line));
    if (!rule.matches()) {
      sink.skipped(NOT_A_CLASS);
      return;
    }
    String named = rule.group("app") == null ? rule.group("apps") : rule.group("app");
    List<String> apps = named == null ? List.of() : APPS.splitToList(named);
    String flags = rule.group("flags");
    if (flags == null) {
      sink.listed(rule.group("type"), apps);
    } else if (flags.isEmpty() || flags.contains("S")) {
      sink.listed(rule.group("owner"), apps);
    } else {
      sink.skipped(AFTER_START);
    }
  }
}
