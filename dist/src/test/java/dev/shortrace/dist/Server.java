package dev.shortrace.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A {@code shortrace serve} process that is ready. Closing it is {@code kill -9}. */
final class Server implements AutoCloseable {
    final Process process;

    private final Path log;

    Server(ProcessBuilder command, Path folder) throws IOException, InterruptedException {
        log = Files.createTempFile(folder, "serve", ".log");
        process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        boolean ready = false;
        try {
            long deadline = System.nanoTime() + CommittedReports.PATIENCE.toNanos();
            while (!output().contains("Page: ")) {
                assertThat(process.isAlive() && System.nanoTime() - deadline < 0)
                        .as(output())
                        .isTrue();
                Thread.sleep(100);
            }
            ready = true;
        } finally {
            if (!ready) {
                close();
            }
        }
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    String output() throws IOException {
        return Files.readString(log);
    }

    String page() throws IOException {
        Matcher line = Pattern.compile("Page: +(\\S+)").matcher(output());
        assertThat(line.find()).isTrue();
        return line.group(1);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
