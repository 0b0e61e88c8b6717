<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.hessketch</groupId>
    <artifactId>hessketch-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>hessketch-models</artifactId>
  <description>Random and learned sketches, their quality measures, and the sketch file.</description>

  <properties>
    <module.name>io.github.hessketch.models</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.hessketch</groupId>
      <artifactId>hessketch-linalg</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
    </dependency>
  </dependencies>
</project>
