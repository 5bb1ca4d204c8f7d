package dev.varve.cluster;

import dev.varve.schemas.BadInputException;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.GlobalConfiguration;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.plugin.PluginUtils;

/** Does the setup that Flink's scripts would do, in a process that they did not start. */
public final class FlinkSetup {
    private FlinkSetup() {}

    /** Loads the file systems under {@code FLINK_PLUGINS_DIR}. */
    public static void loadFileSystems() {
        Configuration configuration = configuration();
        FileSystem.initialize(configuration, PluginUtils.createPluginManagerFromRootFolder(configuration));
    }

    /** The configuration under {@code FLINK_CONF_DIR}, for credentials and TLS. Empty if there is none. */
    static Configuration configuration() {
        try {
            return GlobalConfiguration.loadConfiguration();
        } catch (RuntimeException e) {
            throw new BadInputException(
                    "FLINK_CONF_DIR holds no configuration that Flink can read; fix it, or unset it.", e);
        }
    }
}
