package io.twolane.feeddags;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.twolane.config.ConfigException;
import io.twolane.config.Yaml;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparkJobTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {class: Job}                                                 | jar
            {jar: job.py}                                                | must be the path of a .jar file
            {jar: "${param_job}.jar"}                                    | takes no run values
            {jar: a.jar, jars: ["b,c.jar"]}                              | no comma
            {jar: a.jar, args: ["${dss}"]}                               | unknown value 'dss'
            {jar: a.jar, memory: 64m}                                    | at least 500m
            {jar: a.jar, properties: {executor.memory: 1g}}              | start with 'spark.'
            {jar: a.jar, properties: {spark.submit.deployMode: cluster}} | always runs on the worker
            {jar: a.jar, properties: {spark.driver.memory: 4g}}          | the task's key 'memory'
            """)
    void aFaultyTaskIsRefusedWithItsCause(String task, String cause) {
        assertThatThrownBy(() -> SparkJob.parse(Yaml.parse("job.yaml", task)))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(cause);
    }
}
