package dev.appflow.workbench.evict;

import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.workbench.history.NumberedLaunches;
import dev.appflow.workbench.history.UserHistory;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class LruStackTest {
  @Property(seed = "1", tries = 200)
  void agreesWithACacheOfEachCapacity(
      @ForAll @Size(min = 1, max = 200) List<@IntRange(max = 12) Integer> apps) {
    UserHistory.Builder history = UserHistory.builder("user");
    for (int i = 0; i < apps.size(); i++) {
      history.add(i, "app" + apps.get(i));
    }
    NumberedLaunches launches = new NumberedLaunches(history.build());
    Capacities capacities = Capacities.parse("1..3,8,11");
    Caches caches =
        new Caches(
            launches, capacities, new Lru(), VictimLog.NONE.next(EvictionPolicyName.LRU, launches));
    caches.serve(0, launches.size());

    assertThat(LruStack.testHits(launches, capacities)).isEqualTo(caches.testHits());
  }
}
