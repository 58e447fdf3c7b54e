package io.twolane.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.twolane.config.ConfigException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadingRulesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {type: string, min: 0}                      | are for numbers
            {type: long, min: 2, max: 1}                | 'min' is above 'max'
            {type: long, format: yyyy}                  | is for timestamps
            {type: long, value: many}                   | must be a number
            {type: string, value: a, from: b}           | is a constant
            {type: string, from_file_name: 'a.*'}       | needs one group
            {type: string, from_file_name: '('}         | not a regular expression
            {type: timestamp, format: DD/MM/YYYY}       | in lower case
            {type: timestamp, format: dd/mm/yyyy}       | the month is MM
            {type: timestamp, format: 'yyyy-MM-dd hh'}  | 12-hour clock
            {type: timestamp, format: 'HH:mm'}          | neither a pattern with a date
            {type: timestamp, format: epoch}            | epoch_seconds
            """)
    void refusesAColumnThatCouldNotWork(String column, String reason) {
        assertThatThrownBy(() -> Feed.parse("f.yaml", "name: f\nhistory: {}\ncolumns: {x: " + column + "}"))
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("f.yaml:3", reason);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            history: {encoding: klingon}                             | unknown encoding
            history: {separator: ab}                                 | one punctuation mark
            history: {header: true}                                  | lists the columns
            history: {unpivot: {name: x, value: y}}                  | there is no column 'y'
            limits: {record_size: 1GB}                               | from 1KB to 32MB
            simulator: {rate: 0, message: {x: 1}}                    | the rate must be
            simulator: {keys: 3}                                     | needs 'message'
            simulator: {message: {x: "{later}", later: 1}}           | no value 'later' is made before
            simulator: {message: {x: {between: [1]}}}                | takes two numbers
            simulator: {message: {x: {between: [1, 2], time: iso}}}  | exactly one of
            simulator: {message: {x: {time: iso, noise: 1}}}         | unknown key 'noise'
            simulator: {message: {x: 1}, history: {soon: 1m}}        | not a duration
            simulator: {message: {x: 1}, load: {daily: {25: 1}}}     | hour of the day
            """)
    void refusesASectionThatCouldNotWork(String section, String reason) {
        assertThatThrownBy(() -> feed(section))
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("f.yaml:4", reason);
    }

    @Test
    void onlyReadingRulesChangeTheRowFingerprint() {
        String plain = feed("").rowFingerprint();
        assertThat(feed("simulator: {message: {x: 1}}").rowFingerprint()).isEqualTo(plain);
        assertThat(feed("history: {separator: tab}").rowFingerprint()).isNotEqualTo(plain);
    }

    private static Feed feed(String section) {
        return Feed.parse("f.yaml", "name: f\ncolumns: {x: long}\nstream: {}\n" + section);
    }
}
