<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
    <modelVersion>4.0.0</modelVersion>
    <parent>
        <groupId>dev.reprise</groupId>
        <artifactId>reprise-parent</artifactId>
        <version>0.2.0</version>
        <relativePath>../pom.xml</relativePath>
    </parent>
    <artifactId>reprise-micrometer-binder</artifactId>
    <name>Reprise Micrometer binder</name>
    <description>An agent's health as Micrometer meters, for Prometheus and other monitoring systems.</description>

    <properties>
        <module.name>dev.reprise.micrometer</module.name>
        <micrometer.version>1.18.0</micrometer.version>
    </properties>

    <dependencies>
        <!-- The application names it, so that its own exclusions hold. -->
        <dependency>
            <groupId>dev.reprise</groupId>
            <artifactId>reprise-agent-core</artifactId>
            <scope>provided</scope>
        </dependency>
        <dependency>
            <groupId>io.micrometer</groupId>
            <artifactId>micrometer-core</artifactId>
            <version>${micrometer.version}</version>
        </dependency>
        <dependency>
            <groupId>io.micrometer</groupId>
            <artifactId>micrometer-registry-prometheus</artifactId>
            <version>${micrometer.version}</version>
            <scope>test</scope>
        </dependency>
        <dependency>
            <groupId>org.slf4j</groupId>
            <artifactId>slf4j-simple</artifactId>
            <scope>test</scope>
        </dependency>
    </dependencies>
</project>
