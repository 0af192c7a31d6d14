<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <!-- No parent, whose versions of Guava and protobuf would be forced on whoever imports this. -->
  <groupId>dev.appflow</groupId>
  <artifactId>appflow-bom</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <description>The versions of AppFlow's libraries that belong together.</description>
  <licenses>
    <license>
      <name>Apache-2.0</name>
    </license>
  </licenses>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.appflow</groupId>
        <artifactId>policy-api</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.appflow</groupId>
        <artifactId>knapsack</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.appflow</groupId>
        <artifactId>reclaim-model</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.appflow</groupId>
        <artifactId>kill-ranker</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.appflow</groupId>
        <artifactId>policy-engine</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.appflow</groupId>
        <artifactId>kernel-adapter</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.1.4</version>
        </plugin>
        <plugin>
          <!-- So that spotless:apply can be given for all modules. -->
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
