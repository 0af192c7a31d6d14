package dev.appflow.workbench.timeline;

/** One Android user's copy of a package. */
public record App(int user, String packageName) {
  /** As in "com.example.maps", or "u10/com.example.maps" for any user but the first. */
  public String label() {
    String name = packageName.isEmpty() ? "(unnamed)" : packageName;
    return user == 0 ? name : "u" + user + "/" + name;
  }
}
