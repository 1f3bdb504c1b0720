package example.programs;

import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Provider;
import java.security.Security;
import java.util.Arrays;
import java.util.Properties;
import java.util.logging.LogManager;
import org.apache.kafka.clients.admin.Admin;

/** A service that chooses its own log manager, as application servers do, and then logs in to Kafka itself. */
public final class KafkaService {
    private KafkaService() {}

    public static final class OwnLogManager extends LogManager {}

    /** Takes a file of Kafka properties. */
    public static void main(String[] args) throws Exception {
        System.setProperty("java.util.logging.manager", OwnLogManager.class.getName());
        System.out.println(LogManager.getLogManager().getClass().getSimpleName());
        System.out.println(Arrays.stream(Security.getProviders())
                .filter(provider -> !provider.getClass().getModule().isNamed())
                .map(Provider::getName)
                .toList());
        Properties properties = new Properties();
        try (Reader in = Files.newBufferedReader(Path.of(args[0]))) {
            properties.load(in);
        }
        try (Admin admin = Admin.create(properties)) {
            System.out.println(admin.describeCluster().nodes().get().size() + " broker");
        }
    }
}
