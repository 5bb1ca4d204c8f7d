package dev.varve.state.internal.commit;

import dev.varve.state.internal.segment.SourceLimit;

/**
 * How a later commit's files are read as an earlier commit.
 *
 * @param changedFrom no hidden activity is earlier than this
 */
public record Cut(CommitSummary commit, SourceLimit limit, long changedFrom) {}
