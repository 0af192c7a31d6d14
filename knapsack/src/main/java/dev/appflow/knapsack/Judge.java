package dev.appflow.knapsack;

/** Tells the search which states are worth keeping, and improves the incumbent from them. */
final class Judge {
  private static final int NONE = -1;

  private final Frontiers frontiers;
  private final Hulls hulls;
  private final Relaxation relaxation;
  private final Remainder remainder;
  private final Incumbent incumbent;

  /** Whether a state that ties with the incumbent replaces it, unless that was a state too. */
  private boolean firstStateWins;

  /** Whether states that can only tie with the incumbent are still wanted. */
  private boolean keepTies;

  private double leastValue;

  // How the incumbent came about, if in this search: a chain of the trail, one more option, and
  // perhaps a completion of the groups from some position on.
  private int bestLink;
  private int bestOption;
  private int bestUnopened;
  private int bestMarginalStep;

  Judge(
      Frontiers frontiers,
      Hulls hulls,
      Relaxation relaxation,
      Remainder remainder,
      Incumbent incumbent) {
    this.frontiers = frontiers;
    this.hulls = hulls;
    this.relaxation = relaxation;
    this.remainder = remainder;
    this.incumbent = incumbent;
  }

  /** Begins a search, which the incumbent's options must be up to date for. */
  void start(boolean firstStateWins, boolean keepTies) {
    this.firstStateWins = firstStateWins;
    this.keepTies = keepTies;
    bestLink = Trail.ROOT;
    bestUnopened = NONE;
    leastValue = relaxation.leastValueFor(incumbent.gain());
  }

  /**
   * Notes two choices of equal weight and gain. Only a search in the {@link TieOrder} can decide
   * between them, so any other need not look for more.
   */
  void sawTwins() {
    keepTies &= firstStateWins;
  }

  boolean keepsTies() {
    return keepTies;
  }

  /** A state whose value, with weight at its price, is below this cannot match the incumbent. */
  double leastValue() {
    return leastValue;
  }

  /**
   * Offers the state and its completion to the incumbent, and returns whether the groups from
   * {@code unopened} on might make it beat that.
   */
  boolean isPromising(long weight, long gain, int link, int option, int unopened) {
    // This weaker test spares the cursor its longest walks.
    if (relaxation.value(weight, gain) < leastValue) {
      return false;
    }
    long room = frontiers.capacity() - weight;
    if (gain >= incumbent.gain() && room >= 0) {
      boolean winsTie = firstStateWins && keepTies && incumbent.tiesWith(weight, gain);
      if (winsTie || incumbent.losesTo(weight, gain)) {
        adopt(weight, gain, link, option, unopened, NONE);
      }
    }
    if (!remainder.fill(room)) {
      return false;
    }
    long fullWeight = weight + remainder.addedWeight();
    long fullGain = gain + remainder.addedGain();
    if (incumbent.losesTo(fullWeight, fullGain)) {
      adopt(fullWeight, fullGain, link, option, unopened, remainder.marginalStep());
    }
    return mightWin(remainder.marginalStep(), fullWeight, fullGain);
  }

  /** Returns a gain that neither the incumbent nor any descendant of these states exceeds. */
  long greatestGain(States states, int unopened) {
    remainder.reset(unopened);
    long greatest = incumbent.gain();
    for (int state = 0; state < states.size(); state++) {
      long room = frontiers.capacity() - states.weight(state);
      if (remainder.fill(room)) {
        long gain = states.gain(state) + remainder.addedGain();
        long spare = room - remainder.addedWeight();
        int step = remainder.marginalStep();
        if (hulls.yields(step, spare, greatest + 1 - gain)) {
          greatest = gain + Products.fraction(hulls.gain(step), spare, hulls.weight(step));
        }
      }
    }
    return greatest;
  }

  /** Drops the links that neither these states nor the incumbent need. */
  void compact(Trail trail, States states) {
    bestLink = trail.compact(states, bestLink);
  }

  /** Brings the incumbent's options up to date with its totals. */
  void finish(Trail trail) {
    if (bestUnopened == NONE) {
      return;
    }
    int[] options = incumbent.options();
    relaxation.writeBase(options);
    for (int link = bestLink; link != Trail.ROOT; link = trail.parent(link)) {
      options[frontiers.group(trail.option(link))] = trail.option(link);
    }
    if (bestOption != States.BASE) {
      options[frontiers.group(bestOption)] = bestOption;
    }
    if (bestMarginalStep != NONE) {
      remainder.writeCompletion(bestUnopened, bestMarginalStep, options);
    }
  }

  private void adopt(long weight, long gain, int link, int option, int unopened, int marginalStep) {
    incumbent.setTotals(weight, gain);
    leastValue = relaxation.leastValueFor(gain);
    bestLink = link;
    bestOption = option;
    bestUnopened = unopened;
    bestMarginalStep = marginalStep;
    if (firstStateWins) {
      keepTies = marginalStep != NONE;
    }
  }

  /** Whether the line through this point, at the step's slope, reaches a winning choice. */
  private boolean mightWin(int step, long weight, long gain) {
    long room = frontiers.capacity() - weight;
    long shortfall = incumbent.gain() - gain;
    if (!hulls.yields(step, room, shortfall)) {
      return false;
    }
    if (hulls.yields(step, room, shortfall + 1)) {
      return true;
    }
    long tieWeight = incumbent.weight() - (keepTies ? 0 : frontiers.weightUnit());
    return tieWeight >= 0 && hulls.yields(step, tieWeight - weight, shortfall);
  }
}
