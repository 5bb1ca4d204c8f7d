package dev.varve.sql;

import dev.varve.schemas.Message;
import dev.varve.schemas.Spelling;
import java.util.List;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.table.api.TableConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries warnings from the planning of a table to the {@link SqlSession}. The session's configuration is the only thing
 * that Flink hands to both. Other sessions see the warnings in their log.
 */
final class PlanWarnings {
    private static final Logger LOG = LoggerFactory.getLogger(PlanWarnings.class);

    /** The templates of the messages, one a line. Only a session that reads them sets this. */
    private static final ConfigOption<String> PENDING =
            ConfigOptions.key("varve.pending-warnings").stringType().noDefaultValue();

    private PlanWarnings() {}

    static void add(ReadableConfig session, List<Message> warnings) {
        for (Message warning : warnings) {
            LOG.warn(warning.spell(Spelling.SQL));
            if (session instanceof TableConfig config) {
                config.getOptional(PENDING)
                        .ifPresent(before -> config.set(PENDING, before + warning.template() + "\n"));
            }
        }
    }

    /** Returns the distinct warnings since the last call. */
    static List<Message> take(TableConfig session) {
        String pending = session.getOptional(PENDING).orElse("");
        session.set(PENDING, "");
        return pending.lines().distinct().map(Message::new).toList();
    }
}
