package com.android.server.appflow;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a phone that has yet to boot. */
abstract class PhoneFixture {
  @TempDir Path root;
  HostedPhone phone;
  Apps apps;

  @BeforeEach
  void build() {
    phone = new HostedPhone(root);
    apps = new Apps(phone);
  }

  @AfterEach
  void switchOff() {
    phone.close();
  }

  /** Starts again from the same files, with no process running and these apps installed. */
  void powerCycle(String... installed) {
    switchOff();
    build();
    for (String app : installed) {
      apps.uid(app);
    }
  }

  /** Leaves three apps cached. Stock takes notes first, the oldest; AppFlow the huge game. */
  void useFiveApps() {
    apps.open("notes", 40);
    apps.open("maps", 300);
    apps.open("game", 1500);
    apps.open("chat", 100);
    apps.open("mail", 100);
  }
}
