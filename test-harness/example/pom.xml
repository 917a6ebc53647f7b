<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
    <modelVersion>4.0.0</modelVersion>
    <parent>
        <groupId>dev.reprise</groupId>
        <artifactId>reprise-parent</artifactId>
        <version>0.2.0</version>
        <relativePath>../../pom.xml</relativePath>
    </parent>
    <artifactId>reprise-example</artifactId>
    <name>Reprise example</name>
    <description>An application as a user would write it, and the source of the Java in the docs.</description>

    <properties>
        <module.name>dev.reprise.example</module.name>
        <maven.install.skip>true</maven.install.skip>
        <maven.javadoc.skip>true</maven.javadoc.skip>
        <maven.source.skip>true</maven.source.skip>
        <test.jvm.flags/>
    </properties>

    <dependencies>
        <dependency>
            <groupId>dev.reprise</groupId>
            <artifactId>reprise-kernel-adapter</artifactId>
        </dependency>
        <dependency>
            <groupId>dev.reprise</groupId>
            <artifactId>reprise-injection</artifactId>
            <scope>test</scope>
        </dependency>
        <!-- For a build that stops before package, when injection's jar would get its own copy. -->
        <dependency>
            <groupId>org.ow2.asm</groupId>
            <artifactId>asm</artifactId>
            <scope>test</scope>
        </dependency>
    </dependencies>
</project>
