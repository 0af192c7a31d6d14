<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.appflow</groupId>
    <artifactId>appflow-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>android-adapter</artifactId>
  <description>The system_server service and the OomAdjuster hook, for Android 14, 15 and 16.</description>

  <properties>
    <android.all.version>14-robolectric-10818077</android.all.version>
    <!-- The classes that are compiled into services.core lie in AOSP's packages. -->
    <nullaway.packages>dev.appflow,com.android.server.appflow,com.android.server.am</nullaway.packages>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.appflow</groupId>
      <artifactId>policy-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.appflow</groupId>
      <artifactId>kernel-adapter</artifactId>
    </dependency>
    <dependency>
      <groupId>org.robolectric</groupId>
      <artifactId>android-all</artifactId>
      <version>${android.all.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
