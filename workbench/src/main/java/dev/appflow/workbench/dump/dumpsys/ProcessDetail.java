package dev.appflow.workbench.dump.dumpsys;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The table of one process's memory by kind of mapping, whose columns vary with the release. */
final class ProcessDetail {
  private static final Pattern TITLE =
      Pattern.compile("\\*\\* MEMINFO in pid ([1-9]\\d{0,8}) \\[" + ProcessNames.NAME + "] \\*\\*");
  private static final Pattern FILE_ROW =
      Pattern.compile("(?:\\.(?:so|jar|apk|ttf|dex|oat)|Other) mmap\\s+(\\d.*)");
  private static final Pattern TOTAL_ROW = Pattern.compile("TOTAL\\s+(\\d.*)");
  private static final Splitter WORDS = Splitter.on(CharMatcher.whitespace()).omitEmptyStrings();

  final int pid;
  final String name;
  private final List<String> columns = new ArrayList<>();
  private List<String> upperHeadings = List.of();
  private List<String> total = List.of();
  private long codeBytes;

  private ProcessDetail(int pid, String name) {
    this.pid = pid;
    this.name = name;
  }

  static @Nullable ProcessDetail startedBy(String text) {
    Matcher title = TITLE.matcher(text);
    return title.matches()
        ? new ProcessDetail(Integer.parseInt(title.group(1)), title.group(2))
        : null;
  }

  void take(String text) {
    if (!total.isEmpty()) {
      return;
    }
    Matcher file = FILE_ROW.matcher(text);
    Matcher sum = TOTAL_ROW.matcher(text);
    if (file.matches()) {
      // What a process has written to a file's mapping is its own, and anonymous.
      List<String> row = WORDS.splitToList(file.group(1));
      codeBytes += cell(row, "Pss Total").orElse(0) - cell(row, "Private Dirty").orElse(0);
    } else if (sum.matches()) {
      total = WORDS.splitToList(sum.group(1));
    } else if (text.startsWith("Pss ")) {
      upperHeadings = WORDS.splitToList(text);
    } else if (text.startsWith("Total ") && columns.isEmpty()) {
      List<String> lower = WORDS.splitToList(text);
      for (int i = 0; i < Math.min(upperHeadings.size(), lower.size()); i++) {
        columns.add(upperHeadings.get(i) + " " + lower.get(i));
      }
    }
  }

  /** Empty unless the table reached its last row. */
  OptionalLong pssBytes() {
    return cell(total, "Pss Total");
  }

  OptionalLong rssBytes() {
    return cell(total, "Rss Total");
  }

  /** A kernel without SwapPss gives a Swap column instead, which is no part of the PSS. */
  OptionalLong swapBytes() {
    return cell(total, "SwapPss Dirty");
  }

  long codeBytes() {
    return Math.max(0, codeBytes);
  }

  /** A row's last cell may be cut off, and is never one of those wanted. */
  private OptionalLong cell(List<String> row, String column) {
    int index = columns.indexOf(column);
    return index >= 0 && index < row.size() - 1
        ? Sizes.ofKib(row.get(index))
        : OptionalLong.empty();
  }
}
