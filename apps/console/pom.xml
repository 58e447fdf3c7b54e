<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.twolane</groupId>
    <artifactId>twolane</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>twolane-console</artifactId>
  <description>The console's pages, scripts and styles, which the server serves.</description>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <!-- The console's two libraries, served with its own files. -->
            <id>browser-libraries</id>
            <phase>generate-resources</phase>
            <goals>
              <goal>unpack</goal>
            </goals>
            <configuration>
              <artifactItems>
                <artifactItem>
                  <groupId>org.webjars.npm</groupId>
                  <artifactId>ace-builds</artifactId>
                  <version>1.41.0</version>
                  <includes>
                    **/LICENSE,
                    **/src-min-noconflict/ace.js,
                    **/src-min-noconflict/ext-language_tools.js,
                    **/src-min-noconflict/ext-searchbox.js,
                    **/src-min-noconflict/mode-sql.js,
                    **/src-min-noconflict/mode-yaml.js
                  </includes>
                  <fileMappers>
                    <fileMapper implementation="org.codehaus.plexus.components.io.filemappers.RegExpFileMapper">
                      <pattern>^.*/</pattern>
                      <replacement>ace/</replacement>
                    </fileMapper>
                  </fileMappers>
                </artifactItem>
                <artifactItem>
                  <groupId>org.webjars.npm</groupId>
                  <artifactId>dagre</artifactId>
                  <version>0.8.4</version>
                  <includes>**/LICENSE,**/dagre.min.js</includes>
                  <fileMappers>
                    <fileMapper implementation="org.codehaus.plexus.components.io.filemappers.RegExpFileMapper">
                      <pattern>^.*/</pattern>
                      <replacement>dagre/</replacement>
                    </fileMapper>
                  </fileMappers>
                </artifactItem>
                <artifactItem>
                  <groupId>org.webjars.npm</groupId>
                  <artifactId>marked</artifactId>
                  <version>18.1.3</version>
                  <includes>**/LICENSE*,**/marked.esm.js</includes>
                  <fileMappers>
                    <fileMapper implementation="org.codehaus.plexus.components.io.filemappers.RegExpFileMapper">
                      <pattern>^.*/</pattern>
                      <replacement>marked/</replacement>
                    </fileMapper>
                  </fileMappers>
                </artifactItem>
                <artifactItem>
                  <groupId>org.webjars.npm</groupId>
                  <artifactId>lit-html</artifactId>
                  <version>3.3.2</version>
                  <includes>**/LICENSE,**/lit-html.js,**/directive*.js,**/guard.js,**/keyed.js,**/live.js,**/repeat.js</includes>
                  <excludes>**/development/**,**/node/**</excludes>
                  <fileMappers>
                    <fileMapper implementation="org.codehaus.plexus.components.io.filemappers.RegExpFileMapper">
                      <pattern>^META-INF/resources/webjars/([^/]+)/[^/]+/</pattern>
                      <replacement>$1/</replacement>
                    </fileMapper>
                  </fileMappers>
                </artifactItem>
                <artifactItem>
                  <groupId>org.webjars.npm</groupId>
                  <artifactId>uplot</artifactId>
                  <version>1.6.30</version>
                  <includes>**/LICENSE,**/uPlot.esm.js,**/uPlot.min.css</includes>
                  <fileMappers>
                    <fileMapper implementation="org.codehaus.plexus.components.io.filemappers.RegExpFileMapper">
                      <pattern>^.*/</pattern>
                      <replacement>uplot/</replacement>
                    </fileMapper>
                  </fileMappers>
                </artifactItem>
                <artifactItem>
                  <groupId>org.webjars.npm</groupId>
                  <artifactId>diff</artifactId>
                  <version>5.1.0</version>
                  <includes>**/LICENSE,**/lib/index.es6.js</includes>
                  <fileMappers>
                    <fileMapper implementation="org.codehaus.plexus.components.io.filemappers.RegExpFileMapper">
                      <pattern>^.*/</pattern>
                      <replacement>diff/</replacement>
                    </fileMapper>
                  </fileMappers>
                </artifactItem>
                <artifactItem>
                  <groupId>org.webjars.npm</groupId>
                  <artifactId>leaflet</artifactId>
                  <version>1.9.4</version>
                  <includes>**/LICENSE,**/dist/leaflet-src.esm.js,**/dist/leaflet.css</includes>
                  <fileMappers>
                    <fileMapper implementation="org.codehaus.plexus.components.io.filemappers.RegExpFileMapper">
                      <pattern>^.*/</pattern>
                      <replacement>leaflet/</replacement>
                    </fileMapper>
                  </fileMappers>
                </artifactItem>
              </artifactItems>
              <outputDirectory>${project.build.outputDirectory}/console/lib</outputDirectory>
              <overWriteReleases>true</overWriteReleases>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
