<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
    <modelVersion>4.0.0</modelVersion>
    <parent>
        <groupId>dev.reprise</groupId>
        <artifactId>reprise-parent</artifactId>
        <version>0.2.0</version>
        <relativePath>../../pom.xml</relativePath>
    </parent>
    <artifactId>reprise-postmortem</artifactId>
    <name>Reprise post-mortem</name>
    <description>Reports, exports and campaigns' results, for the reprise command. It has no public API.</description>

    <properties>
        <module.name>dev.reprise.postmortem</module.name>
        <maven.javadoc.skip>true</maven.javadoc.skip>
    </properties>

    <dependencies>
        <dependency>
            <groupId>dev.reprise</groupId>
            <artifactId>reprise-injection</artifactId>
        </dependency>
        <dependency>
            <groupId>org.apache.commons</groupId>
            <artifactId>commons-csv</artifactId>
        </dependency>
        <dependency>
            <groupId>com.fasterxml.jackson.core</groupId>
            <artifactId>jackson-databind</artifactId>
        </dependency>
        <dependency>
            <groupId>org.hdrhistogram</groupId>
            <artifactId>HdrHistogram</artifactId>
            <version>2.2.2</version>
        </dependency>
        <dependency>
            <groupId>org.webjars.npm</groupId>
            <artifactId>uplot</artifactId>
            <version>1.6.30</version>
        </dependency>
    </dependencies>
</project>
