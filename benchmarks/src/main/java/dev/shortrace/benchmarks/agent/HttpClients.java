package dev.shortrace.benchmarks.agent;

import dev.shortrace.benchmarks.agent.load.Throttle;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Connections that each send the next request as soon as they have checked the last answer. They do little else. */
final class HttpClients {
    private static final int CONNECTIONS = 8;
    private static final int REQUESTS_PER_CONNECTION = 1000;

    private final List<Thread> threads = new ArrayList<>();
    private final Throttle throttle;
    private volatile @Nullable IOException failure;

    HttpClients(int port, Throttle throttle) {
        this.throttle = throttle;
        for (int i = 0; i < CONNECTIONS; i++) {
            Thread thread = new Thread(() -> work(port), "client-" + i);
            thread.setDaemon(true);
            threads.add(thread);
            thread.start();
        }
    }

    void stop() throws IOException, InterruptedException {
        throttle.end();
        for (Thread thread : threads) {
            thread.join();
        }
        IOException first = failure;
        if (first != null) {
            throw first;
        }
    }

    private void work(int port) {
        while (throttle.awaitWork()) {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
                socket.setSoTimeout(120_000);
                BufferedReader in =
                        new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.ISO_8859_1));
                for (int id = 0; id < REQUESTS_PER_CONNECTION && throttle.awaitWork(); id++) {
                    String request = "GET /items?id=" + id + " HTTP/1.1\r\nHost: localhost\r\nAccept: application/json"
                            + "\r\nUser-Agent: shortrace-benchmark\r\n\r\n";
                    socket.getOutputStream().write(request.getBytes(StandardCharsets.ISO_8859_1));
                    expect(in, id);
                }
            } catch (IOException e) {
                failure = e;
                return;
            }
        }
    }

    private static void expect(BufferedReader in, int id) throws IOException {
        String status = in.readLine();
        String line = status;
        while (line != null && !line.isEmpty()) {
            line = in.readLine();
        }
        String body = in.readLine();
        if (!"HTTP/1.1 200 OK".equals(status) || !("{\"id\":" + id + "}").equals(body)) {
            throw new IOException("wrong answer to request " + id + ": " + status + ", " + body);
        }
    }
}
