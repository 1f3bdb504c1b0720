package drivers;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.joran.JoranConfigurator;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;

/** One thread configures the loggers, and another asks for new ones. */
public final class LogbackConfiguring {
    private static final String SETTINGS =
            "<configuration><logger name='shop'><level value='INFO'/></logger></configuration>";

    public static void main(String[] args) throws Exception {
        LoggerContext context = new LoggerContext();
        context.getLogger("shop");
        TwoThreads.inTurns(
                round -> {
                    JoranConfigurator configurator = new JoranConfigurator();
                    configurator.setContext(context);
                    configurator.doConfigure(new ByteArrayInputStream(SETTINGS.getBytes(StandardCharsets.UTF_8)));
                },
                round -> context.getLogger("shop.part" + round));
    }
}
