<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.appflow</groupId>
    <artifactId>appflow-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>kill-ranker</artifactId>
  <description>Which cached app should die first, and the fewest that meet a demand.</description>

  <properties>
    <module.name>dev.appflow.kill</module.name>
    <unpublished>false</unpublished>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.appflow</groupId>
      <artifactId>policy-api</artifactId>
    </dependency>
  </dependencies>
</project>
