<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.varve</groupId>
    <artifactId>varve-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>varve-ingest-job</artifactId>
  <description>The streaming job</description>

  <properties>
    <job.jar>varve-ingest.jar</job.jar>
    <job.main>dev.varve.ingestjob.IngestMain</job.main>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.varve</groupId>
      <artifactId>varve-kafka</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.varve</groupId>
      <artifactId>varve-cluster</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.flink</groupId>
      <artifactId>flink-connector-kafka</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.flink</groupId>
      <artifactId>flink-connector-base</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.flink</groupId>
      <artifactId>flink-statebackend-rocksdb</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.varve</groupId>
      <artifactId>varve-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <configuration>
          <artifactSet>
            <includes combine.children="append">
              <include>org.apache.flink:flink-connector-kafka</include>
              <include>org.apache.kafka:kafka-clients</include>
              <include>org.apache.avro:avro</include>
              <include>com.fasterxml.jackson.*:*</include>
              <include>org.apache.commons:commons-compress</include>
              <include>org.apache.commons:commons-lang3</include>
              <include>commons-codec:*</include>
              <include>commons-io:*</include>
              <include>*:lz4-java</include>
              <include>org.xerial.snappy:*</include>
            </includes>
          </artifactSet>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
