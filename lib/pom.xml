<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.covsketch</groupId>
    <artifactId>covsketch-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>covsketch</artifactId>
  <name>covsketch</name>
  <description>Fast inversion of huge covariance matrices, and Gaussian-process regression on top of it.</description>

  <dependencies>
    <dependency>
      <groupId>org.covsketch</groupId>
      <artifactId>covsketch-native</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-numbers-gamma</artifactId>
      <version>1.3</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-rng-sampling</artifactId>
      <version>1.7</version>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <!-- The default run takes the machine's widest vectors, and calls OpenBLAS through netlib. -->
        <executions>
          <execution>
            <id>vectors-128</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.jvm} -Dcovsketch.vectorBits=128</argLine>
              <reportNameSuffix>128 bits</reportNameSuffix>
              <skip>${test.brief}</skip>
              <includes combine.self="override">
                <include>**/simd/*</include>
                <include>**/matrix/*</include>
                <include>**/transform/*</include>
                <include>**/kernel/*</include>
              </includes>
            </configuration>
          </execution>
          <execution>
            <id>vectors-256</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.jvm} -Dcovsketch.vectorBits=256</argLine>
              <reportNameSuffix>256 bits</reportNameSuffix>
              <skip>${test.brief}</skip>
              <includes combine.self="override">
                <include>**/simd/*</include>
                <include>**/matrix/*</include>
                <include>**/transform/*</include>
                <include>**/kernel/*</include>
              </includes>
            </configuration>
          </execution>
          <execution>
            <id>panama</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.jvm} -Dcovsketch.binding=panama</argLine>
              <reportNameSuffix>panama</reportNameSuffix>
              <skip>${test.brief}</skip>
              <includes combine.self="override">
                <include>**/matrix/*</include>
              </includes>
            </configuration>
          </execution>
          <execution>
            <id>java-lapack</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.jvm} -Dcovsketch.lapack=java</argLine>
              <reportNameSuffix>java-lapack</reportNameSuffix>
              <skip>${test.brief}</skip>
              <includes combine.self="override">
                <include>**/matrix/*</include>
              </includes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>documentation</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-source-plugin</artifactId>
          </plugin>
          <plugin>
            <artifactId>maven-javadoc-plugin</artifactId>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
