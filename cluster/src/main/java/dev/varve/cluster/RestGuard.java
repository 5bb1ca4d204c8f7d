package dev.varve.cluster;

import java.util.Map;
import java.util.Optional;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.io.network.netty.InboundChannelHandlerFactory;
import org.apache.flink.shaded.netty4.io.netty.channel.ChannelHandler;
import org.apache.flink.shaded.netty4.io.netty.channel.ChannelHandlerContext;
import org.apache.flink.shaded.netty4.io.netty.channel.SimpleChannelInboundHandler;

/**
 * Closes every connection to the REST port of an embedded cluster that has no dashboard. Flink always opens that port,
 * and whoever reaches it can run code as this user. Flink finds this class as a service.
 */
public final class RestGuard implements InboundChannelHandlerFactory {
    static final ConfigOption<Boolean> CLOSED =
            ConfigOptions.key("varve.rest.closed").booleanType().defaultValue(false);

    @Override
    public int priority() {
        return Integer.MAX_VALUE;
    }

    @Override
    public Optional<ChannelHandler> createHandler(Configuration configuration, Map<String, String> responseHeaders) {
        return configuration.get(CLOSED) ? Optional.of(new Closer()) : Optional.empty();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for the connection's end.
    private static final class Closer extends SimpleChannelInboundHandler<Object> {
        @Override
        public void channelActive(ChannelHandlerContext connection) {
            connection.close();
        }

        @Override
        protected void channelRead0(ChannelHandlerContext connection, Object request) {
            connection.close();
        }
    }
}
