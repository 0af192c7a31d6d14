package dev.appflow.api.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.proto.FileRange;
import dev.appflow.proto.RangeList;
import org.junit.jupiter.api.Test;

class RangeListsTest {
  private final RangeList list =
      RangeList.newBuilder()
          .addRanges(FileRange.newBuilder().setPath("a").setLengthBytes(100))
          .addRanges(FileRange.newBuilder().setPath("b").setLengthBytes(5 * 4096))
          .setTotalBytes(6 * 4096)
          .build();

  @Test
  void cutsAtAWholePage() {
    RangeList start = RangeLists.firstBytes(list, 3 * 4096 + 5, 4096);

    assertThat(start.getRangesList())
        .extracting(FileRange::getLengthBytes)
        .containsExactly(100L, 8192L);
    assertThat(start.getTotalBytes()).isEqualTo(3 * 4096);
  }

  @Test
  void cutsTheEndAtAWholePage() {
    RangeList ragged =
        list.toBuilder()
            .setRanges(1, list.getRanges(1).toBuilder().setLengthBytes(4 * 4096 + 1))
            .addRanges(FileRange.newBuilder().setPath("c").setLengthBytes(7))
            .setTotalBytes(7 * 4096)
            .build();

    RangeList end = RangeLists.lastBytes(ragged, 3 * 4096 + 5, 4096);

    assertThat(end.getRangesList())
        .containsExactly(
            FileRange.newBuilder()
                .setPath("b")
                .setOffsetBytes(3 * 4096)
                .setLengthBytes(4097)
                .build(),
            ragged.getRanges(2));
    assertThat(end.getTotalBytes()).isEqualTo(3 * 4096);
  }

  @Test
  void keepsAllOrNothingAtTheExtremes() {
    assertThat(RangeLists.firstBytes(list, 6 * 4096, 4096)).isSameAs(list);
    assertThat(RangeLists.firstBytes(list, -1, 4096).getRangesList()).isEmpty();
    assertThat(RangeLists.lastBytes(list, 6 * 4096, 4096)).isSameAs(list);
    assertThat(RangeLists.lastBytes(list, -1, 4096).getRangesList()).isEmpty();
  }
}
