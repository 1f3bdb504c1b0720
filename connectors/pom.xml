<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.shortrace</groupId>
    <artifactId>shortrace</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>shortrace-connectors</artifactId>
  <description>Trace files, the wire format, report records and Kafka clients</description>

  <dependencies>
    <dependency>
      <groupId>dev.shortrace</groupId>
      <artifactId>shortrace-detectors</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-clients</artifactId>
    </dependency>
  </dependencies>
</project>
