package dev.shortrace.benchmarks.service;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** One start of the shop on a loopback port, alone or inside another command. */
final class ShopProcess implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(15);
    private static final long POLL_MILLIS = 20;

    final int port;
    private final long began = System.nanoTime();
    private final Process process;
    private final Thread cleanUp = new Thread(this::kill);

    /** {@code wrapper} is the command that goes before {@code java}, and may be empty. */
    ShopProcess(Shop shop, List<String> wrapper, List<String> jvmOptions, Redirect out, Redirect errors)
            throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        List<String> command = new ArrayList<>(wrapper);
        command.addAll(shop.command(jvmOptions, port));
        process = new ProcessBuilder(command)
                .redirectOutput(out)
                .redirectError(errors)
                .start();
        Runtime.getRuntime().addShutdownHook(cleanUp);
    }

    /** Waits until the shop has answered one request, and returns how long that took from its launch. */
    Duration awaitStart() throws IOException, InterruptedException {
        while (process.isAlive() && System.nanoTime() - began < PATIENCE.toNanos()) {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
                socket.setSoTimeout((int) PATIENCE.toMillis());
                socket.getOutputStream().write("GET /api/products/1 HTTP/1.0\r\n\r\n".getBytes(StandardCharsets.UTF_8));
                String answer = new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
                if (!answer.contains("Product 1")) {
                    throw new IOException("the shop gave a wrong first answer: " + answer);
                }
                return Duration.ofNanos(System.nanoTime() - began);
            } catch (SocketException notYet) {
                // A process that is being started may briefly hold the socket that found the port, and reset the
                // connection.
                Thread.sleep(POLL_MILLIS);
            }
        }
        throw new IOException("the shop did not start");
    }

    Duration cpu() {
        return process.info().totalCpuDuration().orElseThrow();
    }

    /** Asks the shop to end, and waits until its wrapper, if it has one, has ended too. */
    void stop() throws IOException, InterruptedException {
        process.children().findFirst().orElse(process.toHandle()).destroy();
        if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
            throw new IOException("the shop did not end");
        }
    }

    @Override
    public void close() {
        kill();
        Runtime.getRuntime().removeShutdownHook(cleanUp);
    }

    private void kill() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
    }
}
