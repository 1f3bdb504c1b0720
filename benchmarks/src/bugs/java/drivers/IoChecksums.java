package drivers;

import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;

/** Two threads take the checksum of a file. */
public final class IoChecksums {

    public static void main(String[] args) throws Exception {
        Path file = Files.writeString(Path.of("checked.txt"), "Some text to take the checksum of.");
        TwoThreads.together(round -> FileUtils.checksumCRC32(file.toFile()));
    }
}
