package drivers;

import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.configuration.CombinedConfiguration;
import org.apache.commons.configuration.PropertiesConfiguration;
import org.apache.commons.configuration.reloading.FileChangedReloadingStrategy;

/** One thread reads a combined configuration, and another reads one of its parts, whose file keeps changing. */
public final class ConfigurationReload {
    static final class AlwaysChanged extends FileChangedReloadingStrategy {
        @Override
        public boolean reloadingRequired() {
            return true;
        }
    }

    public static void main(String[] args) throws Exception {
        Path file = Files.writeString(Path.of("shop.properties"), "port = 8080\n");
        PropertiesConfiguration part = new PropertiesConfiguration(file.toFile());
        part.setReloadingStrategy(new AlwaysChanged());
        CombinedConfiguration whole = new CombinedConfiguration();
        whole.addConfiguration(part);
        TwoThreads.inTurns(round -> whole.getInt("port"), round -> part.getInt("port"));
    }
}
