<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
    <modelVersion>4.0.0</modelVersion>
    <parent>
        <groupId>dev.reprise</groupId>
        <artifactId>reprise-parent</artifactId>
        <version>0.2.0</version>
        <relativePath>../../pom.xml</relativePath>
    </parent>
    <artifactId>reprise-cli</artifactId>
    <name>Reprise command</name>
    <description>The reprise command.</description>

    <properties>
        <module.name>dev.reprise.cli</module.name>
        <maven.javadoc.skip>true</maven.javadoc.skip>
        <forkCount>2</forkCount>
    </properties>

    <dependencies>
        <dependency>
            <groupId>dev.reprise</groupId>
            <artifactId>reprise-kernel-adapter</artifactId>
        </dependency>
        <dependency>
            <groupId>dev.reprise</groupId>
            <artifactId>reprise-injection</artifactId>
        </dependency>
        <dependency>
            <groupId>dev.reprise</groupId>
            <artifactId>reprise-models</artifactId>
        </dependency>
        <dependency>
            <groupId>dev.reprise</groupId>
            <artifactId>reprise-postmortem</artifactId>
        </dependency>
        <dependency>
            <groupId>info.picocli</groupId>
            <artifactId>picocli</artifactId>
        </dependency>
        <dependency>
            <groupId>me.tongfei</groupId>
            <artifactId>progressbar</artifactId>
        </dependency>
        <dependency>
            <groupId>com.fasterxml.jackson.core</groupId>
            <artifactId>jackson-databind</artifactId>
        </dependency>
        <dependency>
            <groupId>org.seleniumhq.selenium</groupId>
            <artifactId>selenium-chrome-driver</artifactId>
            <version>4.53.0</version>
            <scope>test</scope>
        </dependency>
        <dependency>
            <groupId>org.slf4j</groupId>
            <artifactId>slf4j-simple</artifactId>
        </dependency>
        <dependency>
            <groupId>org.ejml</groupId>
            <artifactId>ejml-ddense</artifactId>
        </dependency>
        <dependency>
            <groupId>uk.me.berndporr</groupId>
            <artifactId>iirj</artifactId>
        </dependency>
        <dependency>
            <groupId>com.tngtech.archunit</groupId>
            <artifactId>archunit</artifactId>
            <scope>test</scope>
        </dependency>
        <!-- So that its API is listed with the rest. -->
        <dependency>
            <groupId>dev.reprise</groupId>
            <artifactId>reprise-micrometer-binder</artifactId>
            <version>${project.version}</version>
            <scope>test</scope>
        </dependency>
        <!-- For a build that stops before package, when injection's jar would get its own copy. -->
        <dependency>
            <groupId>org.ow2.asm</groupId>
            <artifactId>asm</artifactId>
            <scope>test</scope>
        </dependency>
    </dependencies>

    <build>
        <plugins>
            <plugin>
                <artifactId>maven-jar-plugin</artifactId>
                <configuration>
                    <forceCreation>true</forceCreation>
                </configuration>
            </plugin>
            <plugin>
                <artifactId>maven-shade-plugin</artifactId>
                <version>3.6.1</version>
                <executions>
                    <execution>
                        <phase>package</phase>
                        <goals>
                            <goal>shade</goal>
                        </goals>
                        <configuration>
                            <outputFile>${project.build.directory}/reprise.jar</outputFile>
                            <createDependencyReducedPom>false</createDependencyReducedPom>
                            <filters>
                                <filter>
                                    <artifact>*:*</artifact>
                                    <excludes>
                                        <exclude>**/module-info.class</exclude>
                                        <exclude>META-INF/MANIFEST.MF</exclude>
                                        <exclude>META-INF/*.SF</exclude>
                                        <exclude>META-INF/*.RSA</exclude>
                                        <exclude>META-INF/*.DSA</exclude>
                                    </excludes>
                                </filter>
                            </filters>
                            <transformers>
                                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                                <transformer implementation="org.apache.maven.plugins.shade.resource.ApacheNoticeResourceTransformer"/>
                                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                                    <mainClass>dev.reprise.cli.Main</mainClass>
                                    <manifestEntries>
                                        <Implementation-Version>${project.version}</Implementation-Version>
                                        <Launcher-Agent-Class>dev.reprise.internal.state.clock.JavaAgent</Launcher-Agent-Class>
                                        <Premain-Class>dev.reprise.internal.state.clock.JavaAgent</Premain-Class>
                                        <Can-Retransform-Classes>true</Can-Retransform-Classes>
                                        <Multi-Release>true</Multi-Release>
                                        <Add-Opens>java.base/java.lang.reflect java.base/java.util</Add-Opens>
                                        <Add-Exports>java.base/sun.nio.ch java.base/jdk.internal.ref java.base/jdk.internal.misc</Add-Exports>
                                        <Enable-Native-Access>ALL-UNNAMED</Enable-Native-Access>
                                    </manifestEntries>
                                </transformer>
                            </transformers>
                        </configuration>
                    </execution>
                </executions>
            </plugin>
        </plugins>
    </build>
</project>
