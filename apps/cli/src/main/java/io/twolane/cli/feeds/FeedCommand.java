package io.twolane.cli.feeds;

import picocli.CommandLine.Command;

/** {@code twolane feed}, which only groups its subcommands. */
@Command(name = "feed", description = "Work on feed files.", subcommands = FeedInitCommand.class)
public final class FeedCommand {}
