<?xml version="1.0" encoding="UTF-8"?>
<!-- The tools that dex.sh runs, for Maven to fetch. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>dev.appflow</groupId>
  <artifactId>dex-tools</artifactId>
  <version>1</version>
  <packaging>pom</packaging>

  <dependencies>
    <dependency>
      <groupId>com.android.tools</groupId>
      <artifactId>r8</artifactId>
      <version>8.5.35</version>
    </dependency>
    <dependency>
      <!-- A jarjar that reads records, as the platform's does. -->
      <groupId>com.eed3si9n.jarjar</groupId>
      <artifactId>jarjar</artifactId>
      <version>1.14.0</version>
    </dependency>
  </dependencies>
</project>
