package dev.appflow.workbench.tune;

import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.workbench.history.UserHistory;
import dev.appflow.workbench.sim.Script;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SplitTest {
  /** Launch i is at time i. */
  private static Script user(String name, int launches) {
    UserHistory.Builder history = UserHistory.builder(name);
    IntStream.range(0, launches).forEach(i -> history.add(i, "app" + i % 7));
    return Script.of(history.build());
  }

  private static List<String> searchedSpans(Split split) {
    return split.searched().stream()
        .map(Script::history)
        .map(h -> h.user() + " " + h.timeMs(0) + "-" + h.timeMs(h.size() - 1))
        .toList();
  }

  @Test
  void eachUserIsCutByTimeAndTheFirstPartWarmsUpTheSecond() {
    Split split = Split.of(List.of(user("a", 100), user("b", 10), user("c", 1)), 30, 2000, 1);

    assertThat(searchedSpans(split)).containsExactlyInAnyOrder("a 0-69", "b 0-6");
    assertThat(split.heldOutLaunches()).isEqualTo(30 + 3 + 1);
    Script first = split.heldOut().get(0);
    assertThat(first.history().size()).isEqualTo(100);
    assertThat(first.measured()).rejects(0, 69).accepts(70, 99);
  }

  @Test
  void aLongHistoryIsSearchedJustBeforeTheCutAndCheckedWhole() {
    Split split =
        Split.of(List.of(user("a", 10_000), user("b", 200), user("c", 4000)), 50, 1100, 1);

    assertThat(searchedSpans(split))
        .containsExactlyInAnyOrder("a 4500-4999", "b 0-99", "c 1500-1999");
    assertThat(split.heldOutLaunches()).isEqualTo(7100);
  }

  @Test
  void ofManyUsersAFewAreSearchedAtLength() {
    List<Script> users = IntStream.range(0, 50).mapToObj(i -> user("u" + i, 1000)).toList();

    Split split = Split.of(users, 30, 1000, 1);

    assertThat(split.searched()).extracting(s -> s.history().size()).containsExactly(500, 500);
    assertThat(searchedSpans(Split.of(users, 30, 1000, 2))).isNotEqualTo(searchedSpans(split));
  }

  @Test
  void rebootsStayWithTheirLaunches() {
    Script rebooting = new Script(user("a", 200).history(), i -> i == 90, i -> true);

    Script searched = Split.of(List.of(rebooting), 50, 40, 1).searched().get(0);

    assertThat(IntStream.range(0, 40).filter(searched.rebootsBefore()))
        .map(searched.history()::timeMs)
        .containsExactly(90L);
  }
}
