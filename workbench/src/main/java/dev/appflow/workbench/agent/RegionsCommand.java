package dev.appflow.workbench.agent;

import static dev.appflow.workbench.input.InputException.quote;

import com.google.common.base.Ascii;
import com.google.common.primitives.Longs;
import dev.appflow.kernel.proc.AddressRange;
import dev.appflow.workbench.input.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A runtime's word for where one process's hot and cold objects lie. */
record RegionsCommand(int pid, List<AddressRange> hot, List<AddressRange> cold) {
  private static final Pattern REGION =
      Pattern.compile("(hot|cold)=(?:0x)?(\\p{XDigit}+)-(?:0x)?(\\p{XDigit}+)");

  /** Reads a line that starts with "regions", or throws an {@link InputException}. */
  static Optional<RegionsCommand> parse(String line) {
    List<String> words = Command.words(line);
    if (words.isEmpty() || !Ascii.equalsIgnoreCase(words.get(0), "regions")) {
      return Optional.empty();
    } else if (words.size() == 1) {
      throw new InputException("write it as 'regions PID hot=START-END cold=START-END ...'");
    }
    int pid = Command.pidOf(words.get(1));
    List<AddressRange> hot = new ArrayList<>();
    List<AddressRange> cold = new ArrayList<>();
    for (String word : words.subList(2, words.size())) {
      Matcher region = REGION.matcher(Ascii.toLowerCase(word));
      if (!region.matches()) {
        throw new InputException(
            quote(word) + " is not hot=START-END or cold=START-END, in hexadecimal");
      }
      Long start = Longs.tryParse(region.group(2), 16);
      Long end = Longs.tryParse(region.group(3), 16);
      if (start == null || end == null || start >= end) {
        throw new InputException(quote(word) + " must end after it starts, and below 2^63");
      }
      (region.group(1).equals("hot") ? hot : cold).add(new AddressRange(start, end));
    }
    return Optional.of(new RegionsCommand(pid, hot, cold));
  }
}
