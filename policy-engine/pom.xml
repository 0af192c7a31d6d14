<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.appflow</groupId>
    <artifactId>appflow-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>policy-engine</artifactId>
  <description>Joins preloading, reclaim and killing: one event in, decisions out.</description>

  <properties>
    <module.name>dev.appflow.engine</module.name>
    <unpublished>false</unpublished>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.appflow</groupId>
      <artifactId>knapsack</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.appflow</groupId>
      <artifactId>reclaim-model</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.appflow</groupId>
      <artifactId>kill-ranker</artifactId>
    </dependency>
  </dependencies>
</project>
