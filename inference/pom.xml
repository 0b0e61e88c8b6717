<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.hessketch</groupId>
    <artifactId>hessketch-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>hessketch-inference</artifactId>
  <description>The solver: least squares, LASSO, nuclear-norm and Newton problems on the CPU.</description>

  <properties>
    <module.name>io.github.hessketch.inference</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.hessketch</groupId>
      <artifactId>hessketch-models</artifactId>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>openblas</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>openblas</artifactId>
      <classifier>${native.platform}</classifier>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>javacpp</artifactId>
      <classifier>${native.platform}</classifier>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- A program that embeds the solver gets the scalar kernels unless it adds the vector module. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>scalar-kernels</id>
            <phase>integration-test</phase>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <!-- An empty argLine would inherit the module. -->
              <argLine>-ea ${test.flags}</argLine>
              <reportNameSuffix>scalar</reportNameSuffix>
              <systemPropertyVariables>
                <expected.kernels>scalar</expected.kernels>
              </systemPropertyVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
