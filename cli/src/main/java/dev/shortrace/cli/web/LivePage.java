package dev.shortrace.cli.web;

import com.sun.net.httpserver.HttpServer;
import dev.shortrace.analysis.Report;
import dev.shortrace.cli.output.SourcePath;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The read-only page of {@code serve}. It shows the reports it is given and stores nothing. Any thread may call it. */
public final class LivePage implements AutoCloseable {
    private static final int THREADS = 4;

    /** Without these limits the JDK's server lets a stalled client keep one of the threads for ever. */
    private static final List<String> TIME_LIMITS =
            List.of("sun.net.httpserver.maxReqTime", "sun.net.httpserver.maxRspTime");

    private static final String TIME_LIMIT_SECONDS = "30";

    private final Board board;
    private final HttpServer server;
    private final ExecutorService threads;
    private final String host;

    private LivePage(Board board, HttpServer server, ExecutorService threads, String host) {
        this.board = board;
        this.server = server;
        this.threads = threads;
        this.host = host;
    }

    /** Starts to serve. Port 0 picks a free one. */
    public static LivePage start(String host, int port, List<Path> sourcePaths) throws IOException {
        return start(host, port, sourcePaths, List.of());
    }

    /** Starts to serve, also under the names in {@code allowedHosts}, such as a proxy's. */
    public static LivePage start(String host, int port, List<Path> sourcePaths, List<String> allowedHosts)
            throws IOException {
        InetSocketAddress address = new InetSocketAddress(host, port);
        if (address.isUnresolved()) {
            throw new IOException("cannot serve the page on " + host + ": unknown host");
        }
        String urlHost = host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
        List<String> names = new ArrayList<>(allowedHosts);
        names.add(urlHost);
        Board board = new Board(true);
        HostCheck hosts = new HostCheck(names, !address.getAddress().isLoopbackAddress());
        Routes routes = new Routes(board, new SourcePath(sourcePaths), hosts);
        TIME_LIMITS.forEach(limit -> System.getProperties().putIfAbsent(limit, TIME_LIMIT_SECONDS));
        HttpServer server;
        try {
            server = HttpServer.create(address, 0);
        } catch (IOException e) {
            throw new IOException("cannot serve the page on " + urlHost + ":" + port + ": " + e.getMessage(), e);
        }
        ExecutorService threads = Executors.newFixedThreadPool(THREADS, task -> new Thread(task, "shortrace-page"));
        server.setExecutor(threads);
        server.createContext("/", routes);
        server.start();
        return new LivePage(board, server, threads, address.getAddress().isAnyLocalAddress() ? "localhost" : urlHost);
    }

    public int port() {
        return server.getAddress().getPort();
    }

    /** The address to open in a browser. */
    public String url() {
        return "http://" + host + ":" + port() + "/";
    }

    /** Shows a report. Give it the record's own time, so that the page is the same when rebuilt from the topic. */
    public void accept(Report report, long timeMillis) {
        board.accept(report, timeMillis);
    }

    /** Counts a record of the topic that is not a report. */
    public void skipped(String cause) {
        board.skipped(cause);
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
