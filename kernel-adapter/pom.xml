<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
    <modelVersion>4.0.0</modelVersion>
    <parent>
        <groupId>dev.reprise</groupId>
        <artifactId>reprise-parent</artifactId>
        <version>0.2.0</version>
        <relativePath>../pom.xml</relativePath>
    </parent>
    <artifactId>reprise-kernel-adapter</artifactId>
    <name>Reprise kernel adapter</name>
    <description>Cores, priorities and periodic execution on Linux.</description>

    <properties>
        <module.name>dev.reprise.kernel</module.name>
        <test.jvm.flags/>
    </properties>

    <dependencies>
        <dependency>
            <groupId>dev.reprise</groupId>
            <artifactId>reprise-agent-core</artifactId>
        </dependency>
        <dependency>
            <groupId>net.java.dev.jna</groupId>
            <artifactId>jna</artifactId>
        </dependency>
        <dependency>
            <groupId>org.slf4j</groupId>
            <artifactId>slf4j-simple</artifactId>
            <scope>test</scope>
        </dependency>
    </dependencies>
</project>
