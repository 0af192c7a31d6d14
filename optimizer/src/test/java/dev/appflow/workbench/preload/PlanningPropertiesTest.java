package dev.appflow.workbench.preload;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.Comparator.comparingLong;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import com.google.common.primitives.ImmutableDoubleArray;
import com.google.common.primitives.ImmutableIntArray;
import dev.appflow.api.AppIds;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.Config;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.PreloadPlan;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.ProfiledRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

/** Holds both solvers, and the conflicts, against a list of every possible plan. */
class PlanningPropertiesTest {
  private static final ChoiceSolver SOLVER = ChoiceSolver.load();

  private record Totals(long gain, long bytes) {}

  @Property(seed = "1", tries = 150)
  void theDevicesPlansAreTheBestOfAll(@ForAll long seed) {
    Random random = new Random(seed);
    Candidates candidates = candidates(random, 1 + random.nextInt(4), 6);
    long budgetBytes = someBytes(random, candidates);

    assertBest(Planning.onDevice(candidates, budgetBytes), allPlans(candidates));
  }

  @Property(seed = "2", tries = 400)
  @StatisticsReport(onFailureOnly = true)
  void constrainedPlansAreTheBestOfAllOrTheConflictsAreIrreducible(@ForAll long seed) {
    Random random = new Random(seed);
    Candidates candidates = candidates(random, 1 + random.nextInt(4), 6);
    Constraints constraints = constraints(random, candidates);
    long budgetBytes = someBytes(random, candidates);
    List<PreloadPlan> all = allPlans(candidates);
    List<Object> rules = new ArrayList<>(constraints.needs());
    rules.addAll(constraints.caps());
    List<PreloadPlan> allowed = meeting(rules, all);

    List<Conflict> conflicts = Conflict.findAll(candidates, constraints, budgetBytes);

    assertThat(conflicts.isEmpty()).isEqualTo(best(candidates, allowed, budgetBytes).isPresent());
    conflicts.forEach(conflict -> assertIrreducible(conflict, constraints, all));
    boolean binds = false;
    if (conflicts.isEmpty()) {
      Planning planning = Planning.constrained(candidates, budgetBytes, constraints, SOLVER);
      assertBest(planning, allowed);
      binds = !planning.plan().equals(planning.unconstrained());
    }
    Statistics.collect(
        binds
            ? "binds"
            : conflicts.stream().anyMatch(c -> c.demands().size() > 1) ? "joint" : "other");
    Statistics.coverage(
        coverage -> {
          coverage.check("binds").count(count -> count >= 30);
          coverage.check("joint").count(count -> count >= 10);
        });
  }

  @Property(seed = "3", tries = 15)
  void withNoConstraintsBothSolversAgree(@ForAll long seed) {
    Random random = new Random(seed);
    Candidates candidates = candidates(random, 10 + random.nextInt(20), 60);
    long budgetBytes = someBytes(random, candidates) / 2;
    Chooser device = new DeviceChooser(candidates);
    Chooser cpSat = new ConstrainedChooser(candidates, Constraints.NONE, SOLVER);

    PreloadPlan plan = cpSat.best(budgetBytes);

    assertThat(totals(candidates, plan)).isEqualTo(totals(candidates, device.best(budgetBytes)));
    assertThat(cpSat.best(budgetBytes).equals(plan)).isTrue();
    PreloadPlan unlimited = device.best(Planning.MAX_BUDGET_BYTES);
    if (candidates.gain(unlimited) > candidates.gain(plan)) {
      assertThat(totals(candidates, cpSat.nextAfter(plan, unlimited)))
          .isEqualTo(totals(candidates, device.nextAfter(plan, unlimited)));
    }
  }

  private static void assertBest(Planning planning, List<PreloadPlan> allowed) {
    Candidates candidates = planning.candidates();
    long budgetBytes = planning.plan().getBudgetBytes();
    Totals totals = totals(candidates, planning.plan());
    assertThat(allowed).anyMatch(plan -> plan.getAppsList().equals(planning.plan().getAppsList()));
    assertThat(best(candidates, allowed, budgetBytes)).contains(totals);
    assertThat(best(candidates, allowed, budgetBytes + 1_000_000))
        .contains(totals(candidates, planning.oneMoreMegabyte()));
    Optional<Totals> next =
        allowed.stream()
            .filter(plan -> candidates.gain(plan) > totals.gain())
            .map(PreloadPlan::getPreloadBytes)
            .min(Long::compare)
            .flatMap(bytes -> best(candidates, allowed, bytes));
    assertThat(Optional.ofNullable(planning.next()).map(plan -> totals(candidates, plan)))
        .isEqualTo(next);
  }

  private static void assertIrreducible(
      Conflict conflict, Constraints constraints, List<PreloadPlan> all) {
    List<Object> rules =
        new ArrayList<>(Lists.transform(conflict.demands(), Conflict.Demand::need));
    Cap cap = conflict.cap();
    if (cap != null) {
      rules.add(cap);
      List<Need> withinReach =
          constraints.needs().stream()
              .filter(need -> !meeting(List.of(need), all).isEmpty())
              .toList();
      assertThat(meeting(withinReach, all).stream().mapToLong(cap::usedBytes).min())
          .hasValue(conflict.sufficientBytes());
    }
    assertThat(meeting(rules, all)).isEmpty();
    for (Object dropped : rules) {
      assertThat(meeting(rules.stream().filter(rule -> !rule.equals(dropped)).toList(), all))
          .isNotEmpty();
    }
  }

  private static List<PreloadPlan> meeting(List<?> rules, List<PreloadPlan> plans) {
    return plans.stream()
        .filter(plan -> rules.stream().allMatch(rule -> meets(plan, rule)))
        .toList();
  }

  private static boolean meets(PreloadPlan plan, Object rule) {
    return rule instanceof Need need
        ? need.isMetBy(plan.getApps(need.app()))
        : rule instanceof Cap cap && cap.usedBytes(plan) <= cap.maxBytes();
  }

  private static Optional<Totals> best(
      Candidates candidates, List<PreloadPlan> plans, long budgetBytes) {
    return plans.stream()
        .filter(plan -> plan.getPreloadBytes() <= budgetBytes)
        .map(plan -> totals(candidates, plan))
        .min(comparingLong(Totals::gain).reversed().thenComparingLong(Totals::bytes));
  }

  private static Totals totals(Candidates candidates, PreloadPlan plan) {
    assertThat(plan.hasGapUs()).isFalse();
    return new Totals(candidates.gain(plan), plan.getPreloadBytes());
  }

  private static List<PreloadPlan> allPlans(Candidates candidates) {
    List<List<Integer>> options =
        candidates
            .apps()
            .mapToObj(app -> IntStream.range(0, candidates.options(app).size()).boxed().toList())
            .toList();
    return Lists.cartesianProduct(options).stream()
        .map(choice -> candidates.toPlan(ImmutableIntArray.copyOf(choice), 0))
        .toList();
  }

  /** Limits lie on an option, or one unit off it. */
  private static Constraints constraints(Random random, Candidates candidates) {
    List<Need> needs = new ArrayList<>();
    for (int app = 0; app < candidates.profiles().size(); app++) {
      if (random.nextBoolean()) {
        long storageUs = someOption(random, candidates, app).getStreamTimeUs();
        needs.add(new Need.Deadline(app, 500 + storageUs - random.nextInt(5) / 4, 500));
      }
      if (random.nextInt(3) == 0) {
        long bytes = someOption(random, candidates, app).getBeforeLaunch().getTotalBytes();
        needs.add(new Need.Minimum(app, bytes + random.nextInt(5) / 4));
      }
    }
    List<Cap> caps = new ArrayList<>();
    for (int group = random.nextInt(3); group > 0; group--) {
      caps.add(
          new Cap(
              "group " + group,
              candidates
                  .apps()
                  .filter(app -> random.nextInt(3) > 0)
                  .boxed()
                  .collect(toImmutableSet()),
              someBytes(random, candidates)));
    }
    return new Constraints(needs, caps);
  }

  private static long someBytes(Random random, Candidates candidates) {
    long bytes =
        candidates
            .apps()
            .mapToLong(app -> someOption(random, candidates, app).getBeforeLaunch().getTotalBytes())
            .sum();
    return Math.max(0, bytes - random.nextInt(2));
  }

  private static AppPlan someOption(Random random, Candidates candidates, int app) {
    return candidates.options(app).get(random.nextInt(candidates.options(app).size()));
  }

  /** Round sizes and whole weights make ties; the others make large coefficients. */
  private static Candidates candidates(Random random, int apps, int maxFiles) {
    boolean round = random.nextBoolean();
    List<LaunchProfile> profiles = new ArrayList<>();
    ImmutableDoubleArray.Builder weights = ImmutableDoubleArray.builder();
    for (int app = 0; app < apps; app++) {
      LaunchProfile.Builder profile = LaunchProfile.newBuilder().setApp(AppIds.of(app, "app"));
      for (int file = 0, files = 1 + random.nextInt(maxFiles); file < files; file++) {
        long bytes =
            round
                ? 4096L << (3 * random.nextInt(4))
                : 1 + random.nextInt(4096 << random.nextInt(12));
        profile.addFiles(ProfiledFile.newBuilder().setPath("/" + file).setSizeBytes(bytes));
        profile.addRanges(ProfiledRange.newBuilder().setFileIndex(file).setLengthBytes(bytes));
      }
      profiles.add(profile.build());
      weights.add(app == 0 ? 1 : round ? random.nextInt(3) : Math.exp(3 * random.nextGaussian()));
    }
    return new Candidates(new Profiles(profiles), weights.build(), Config.getDefaultInstance());
  }
}
