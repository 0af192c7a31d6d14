package dev.appflow.knapsack;

/** The best choice found so far. It is always within the budget. */
final class Incumbent {
  private int[] options = {};
  private long weight;
  private long gain;

  void reserve(int groups) {
    if (options.length < groups) {
      options = new int[groups];
    }
  }

  /** The option of each group, to read or write. It lags behind the totals during a search. */
  int[] options() {
    return options;
  }

  long weight() {
    return weight;
  }

  long gain() {
    return gain;
  }

  void setTotals(long newWeight, long newGain) {
    weight = newWeight;
    gain = newGain;
  }

  boolean losesTo(long otherWeight, long otherGain) {
    return otherGain > gain || (otherGain == gain && otherWeight < weight);
  }

  boolean tiesWith(long otherWeight, long otherGain) {
    return otherGain == gain && otherWeight == weight;
  }
}
