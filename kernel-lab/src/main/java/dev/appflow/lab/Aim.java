package dev.appflow.lab;

/** What Fleet measured against LRU swap on a Pixel 3, as factors: more is better. */
enum Aim {
  MEDIAN(Figure.HOT_LAUNCH_MEDIAN_MS, 1.6),
  TAIL(Figure.HOT_LAUNCH_P90_MS, 2.6),
  APPS_KEPT(Figure.MEAN_RUNNING_APPS, 1.2);

  static final Arm BASELINE = Arm.LRU_SWAP;

  final Figure figure;
  final double factor;

  Aim(Figure figure, double factor) {
    this.figure = figure;
    this.factor = factor;
  }

  String label() {
    return figure.label.replace(", ms", "");
  }

  /** Returns how many times better the value is than the baseline's. */
  double factor(double baseline, double value) {
    return this == APPS_KEPT ? value / baseline : baseline / value;
  }
}
