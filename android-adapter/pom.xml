<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.appflow</groupId>
    <artifactId>appflow-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>android-adapter</artifactId>
  <description>The system_server service and the OomAdjuster hook, for Android 14, 15 and 16.</description>

  <properties>
    <android.all.version>14-robolectric-10818077</android.all.version>
    <!-- The classes that are compiled into services.core lie in AOSP's packages. -->
    <nullaway.packages>dev.appflow,com.android.server.appflow,com.android.server.am</nullaway.packages>
    <jmh.version>1.37</jmh.version>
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

  <profiles>
    <profile>
      <id>android-15</id>
      <activation>
        <property>
          <name>android</name>
          <value>15</value>
        </property>
      </activation>
      <properties>
        <android.all.version>15-robolectric-13954326</android.all.version>
      </properties>
      <build>
        <directory>${project.basedir}/target/android-15</directory>
      </build>
    </profile>

    <!-- Its classes are for Java 21, so this needs a newer JDK than 17. -->
    <profile>
      <id>android-16</id>
      <activation>
        <property>
          <name>android</name>
          <value>16</value>
        </property>
      </activation>
      <properties>
        <android.all.version>16-robolectric-13921718</android.all.version>
      </properties>
      <build>
        <directory>${project.basedir}/target/android-16</directory>
      </build>
    </profile>

    <profile>
      <id>checks</id>
      <activation>
        <property>
          <name>!launcher</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.mockito</groupId>
          <artifactId>mockito-core</artifactId>
          <version>5.20.0</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>org.ow2.asm</groupId>
          <artifactId>asm-commons</artifactId>
          <version>9.9</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>org.junit.platform</groupId>
          <artifactId>junit-platform-launcher</artifactId>
          <version>1.14.4</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>org.openjdk.jmh</groupId>
          <artifactId>jmh-core</artifactId>
          <version>${jmh.version}</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <annotationProcessorPaths combine.children="append">
                <path>
                  <groupId>org.openjdk.jmh</groupId>
                  <artifactId>jmh-generator-annprocess</artifactId>
                  <version>${jmh.version}</version>
                </path>
              </annotationProcessorPaths>
              <compilerArgs combine.children="append">
                <!-- AOSP's classes carry annotations that its jar leaves out. -->
                <arg>-Xlint:-classfile</arg>
              </compilerArgs>
            </configuration>
          </plugin>
          <plugin>
            <artifactId>maven-dependency-plugin</artifactId>
            <executions>
              <execution>
                <id>classpath-for-fuzzing</id>
                <phase>process-test-classes</phase>
                <goals>
                  <goal>build-classpath</goal>
                </goals>
                <configuration>
                  <outputFile>${project.build.directory}/test-classpath</outputFile>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <configuration>
              <argLine>-XX:+EnableDynamicAgentLoading -Xshare:off --enable-native-access=ALL-UNNAMED</argLine>
              <systemPropertyVariables>
                <android.all.version>${android.all.version}</android.all.version>
              </systemPropertyVariables>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
