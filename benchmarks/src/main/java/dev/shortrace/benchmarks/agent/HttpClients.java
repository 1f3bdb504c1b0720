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
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Connections that each send the next request as soon as they have checked the last answer. They do little else. */
public final class HttpClients {
    private static final int CONNECTIONS = 8;
    private static final int REQUESTS_PER_CONNECTION = 1000;

    private final List<Thread> threads = new ArrayList<>();
    private final Throttle throttle;
    private final IntFunction<Exchange> exchanges;
    private final LongAdder answers = new LongAdder();
    private volatile @Nullable IOException failure;

    /** A path to get, and the one line that must come back. */
    public record Exchange(String path, String body) {}

    /** Each connection asks {@code exchanges} for its requests by number. */
    public HttpClients(int port, Throttle throttle, IntFunction<Exchange> exchanges) {
        this.throttle = throttle;
        this.exchanges = exchanges;
        for (int i = 0; i < CONNECTIONS; i++) {
            Thread thread = new Thread(() -> work(port), "client-" + i);
            thread.setDaemon(true);
            threads.add(thread);
            thread.start();
        }
    }

    public long answers() {
        return answers.sum();
    }

    /** Throws unless every answer was right. */
    public void stop() throws IOException, InterruptedException {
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
                    Exchange exchange = exchanges.apply(id);
                    String request =
                            "GET " + exchange.path() + " HTTP/1.1\r\nHost: localhost\r\nAccept: application/json"
                                    + "\r\nUser-Agent: shortrace-benchmark\r\n\r\n";
                    socket.getOutputStream().write(request.getBytes(StandardCharsets.ISO_8859_1));
                    expect(in, exchange);
                    answers.increment();
                }
            } catch (IOException e) {
                failure = e;
                return;
            }
        }
    }

    private static void expect(BufferedReader in, Exchange exchange) throws IOException {
        String status = in.readLine();
        boolean chunked = false;
        for (String line = status; line != null && !line.isEmpty(); line = in.readLine()) {
            chunked |= line.equalsIgnoreCase("Transfer-Encoding: chunked");
        }
        String body = chunked ? chunks(in) : in.readLine();
        if (status == null
                || !status.startsWith("HTTP/1.1 200")
                || !exchange.body().equals(body)) {
            throw new IOException("wrong answer to " + exchange.path() + ": " + status + ", " + body);
        }
    }

    /** The body has no line end, so the lines are sizes and chunks in turn, up to an empty chunk. */
    private static String chunks(BufferedReader in) throws IOException {
        StringBuilder body = new StringBuilder();
        String chunk;
        do {
            in.readLine();
            chunk = Objects.requireNonNullElse(in.readLine(), "");
            body.append(chunk);
        } while (!chunk.isEmpty());
        return body.toString();
    }
}
