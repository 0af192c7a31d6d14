package dev.appflow.knapsack;

/** The stages of {@link KnapsackSolver} in their order, with all the memory that they reuse. */
final class Workspace {
  /** A first search that needs more states has met many options of one slope. */
  private static final int FIRST_SEARCH_STATES = 1 << 10;

  private final Frontiers frontiers = new Frontiers();
  private final Hulls hulls = new Hulls(frontiers);
  private final Relaxation relaxation = new Relaxation(frontiers, hulls);
  private final Incumbent incumbent = new Incumbent();
  private final Core core = new Core(frontiers, hulls, relaxation, incumbent);
  private final TieOrder tieOrder = new TieOrder(frontiers, hulls, relaxation);
  private final Remainder remainder = new Remainder(frontiers, hulls, relaxation, core);
  private final Judge judge = new Judge(frontiers, hulls, relaxation, remainder, incumbent);
  private final Search search = new Search(frontiers, relaxation, core, remainder, judge);

  /** Replaces the instance. Returns false if even its lightest choice is over the budget. */
  boolean load(long[][] weights, long[][] costs, long budget) {
    return frontiers.load(weights, costs, budget);
  }

  /** Returns whether the result is proved the cheapest choice, and the lightest of those. */
  boolean solve(int stateLimit, long workLimit, KnapsackResult result) {
    hulls.build();
    relaxation.solve();
    incumbent.reserve(frontiers.groupCount());
    relaxation.fillGreedily(incumbent);

    core.arrangeByLeverage();
    judge.start(/* firstStateWins= */ false, /* keepTies= */ true);
    boolean proved = search.run(Math.min(stateLimit, FIRST_SEARCH_STATES), workLimit);
    long workLeft = workLimit - search.work();
    boolean unique = proved && judge.keepsTies();
    long greatestGain = proved ? incumbent.gain() : search.greatestGain();

    if (!unique) {
      tieOrder.arrange();
      boolean settled = tieOrder.offerFilledBase(incumbent);
      core.arrangeAs(tieOrder);
      judge.start(/* firstStateWins= */ true, /* keepTies= */ !settled);
      proved |= search.run(stateLimit, workLeft);
      greatestGain = proved ? incumbent.gain() : Math.min(greatestGain, search.greatestGain());
    }
    frontiers.restate(incumbent, greatestGain, result);
    return proved;
  }

  /** Whether it holds more memory than this many options and states need. */
  boolean hasOutgrown(int options, int states) {
    return frontiers.optionCapacity() > options || search.hasOutgrown(states);
  }
}
