<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.appflow</groupId>
    <artifactId>appflow-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>policy-api</artifactId>
  <description>The protobuf schema of config, events, decisions and learned state, with validation.</description>

  <properties>
    <module.name>dev.appflow.api</module.name>
    <unpublished>false</unpublished>
  </properties>

  <dependencies>
    <dependency>
      <groupId>com.google.protobuf</groupId>
      <artifactId>${protobuf.runtime}</artifactId>
    </dependency>
  </dependencies>

  <build>
    <!-- The schema ships in the jar, for other schemas to import. -->
    <resources>
      <resource>
        <directory>src/main/proto</directory>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <groupId>io.github.ascopes</groupId>
        <artifactId>protobuf-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
