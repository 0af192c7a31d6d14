<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.appflow</groupId>
    <artifactId>appflow-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>knapsack</artifactId>
  <description>An exact multiple-choice knapsack solver, and the preload planner built on it.</description>

  <properties>
    <module.name>dev.appflow.knapsack</module.name>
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

  <profiles>
    <profile>
      <id>checks</id>
      <activation>
        <property>
          <name>!launcher</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>com.google.ortools</groupId>
          <artifactId>ortools-java</artifactId>
          <version>9.15.6755</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>

    <!-- OR-Tools needs the full protobuf runtime, which has the same class names as the lite one. -->
    <profile>
      <id>lite</id>
      <activation>
        <property>
          <name>lite</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <configuration>
              <excludes>
                <exclude>**/OrToolsAgreementTest.java</exclude>
              </excludes>
              <classpathDependencyExcludes>
                <exclude>com.google.protobuf:protobuf-java</exclude>
              </classpathDependencyExcludes>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
