<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <fileSets>
    <fileSet>
      <directory>${project.build.directory}/shortrace</directory>
      <outputDirectory>.</outputDirectory>
      <excludes>
        <exclude>lib/cache/**</exclude>
      </excludes>
    </fileSet>
    <fileSet>
      <directory>${maven.multiModuleProjectDirectory}</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>LICENSE</include>
        <include>README.md</include>
        <include>docs/**</include>
        <include>deploy/monitoring/**</include>
        <include>deploy/newest-state</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
