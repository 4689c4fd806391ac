<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.covsketch</groupId>
    <artifactId>covsketch-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>covsketch-verify</artifactId>
  <name>covsketch-verify</name>
  <description>Properties that hold the library to exact solutions.</description>

  <properties>
    <maven.deploy.skip>true</maven.deploy.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.covsketch</groupId>
      <artifactId>covsketch</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
