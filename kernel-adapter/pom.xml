<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.appflow</groupId>
    <artifactId>appflow-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>kernel-adapter</artifactId>
  <description>Carries out preloads and builds launch profiles, on Android and Linux alike.</description>

  <properties>
    <module.name>dev.appflow.kernel</module.name>
    <unpublished>false</unpublished>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.appflow</groupId>
      <artifactId>policy-api</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
    </dependency>
  </dependencies>
</project>
