package dev.shortrace.cli.web;

import com.fasterxml.jackson.core.JsonGenerator;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.shortrace.analysis.description.Description;
import dev.shortrace.cli.output.SourcePath;
import dev.shortrace.connectors.report.ReportJson;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.UUID;

/** Answers the live page's requests: the document at the root, and under {@code /internal/} what its script asks for. */
final class Routes implements HttpHandler {
    private static final String BOARD = "/internal/board";
    private static final String BUG = "/internal/bugs/";

    private final Board board;
    private final SourcePath sources;
    private final HostCheck hosts;
    private final Page page;

    /** Tells this server's versions of the board from those before a restart. */
    private final String instance = UUID.randomUUID().toString();

    Routes(Board board, SourcePath sources, HostCheck hosts) throws IOException {
        this.board = board;
        this.sources = sources;
        this.hosts = hosts;
        this.page = Page.load(true);
    }

    @Override
    public void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            Headers headers = exchange.getResponseHeaders();
            headers.set("Content-Security-Policy", page.policy() + "; frame-ancestors 'none'");
            headers.set("X-Content-Type-Options", "nosniff");
            headers.set("Cross-Origin-Resource-Policy", "same-origin");
            headers.set("Referrer-Policy", "no-referrer");
            headers.set("Cache-Control", "no-store");
            String method = exchange.getRequestMethod();
            String path = String.valueOf(exchange.getRequestURI().getPath());
            if (!hosts.allows(exchange.getRequestHeaders().get("Host"))) {
                refuse(exchange, HttpURLConnection.HTTP_FORBIDDEN, "Unknown host name. Add it with --allow-host.");
            } else if (!method.equals("GET") && !method.equals("HEAD")) {
                headers.set("Allow", "GET, HEAD");
                refuse(exchange, HttpURLConnection.HTTP_BAD_METHOD, "This page is read-only.");
            } else if (path.equals("/")) {
                byte[] html = (page.head() + "null" + page.tail()).getBytes(StandardCharsets.UTF_8);
                send(exchange, HttpURLConnection.HTTP_OK, "text/html", html);
            } else if (path.equals(BOARD)) {
                board(exchange);
            } else {
                bug(exchange, path);
            }
        }
    }

    private void board(HttpExchange exchange) throws IOException {
        String tag = "\"" + instance + "-" + board.version() + "\"";
        exchange.getResponseHeaders().set("ETag", tag);
        if (tag.equals(exchange.getRequestHeaders().getFirst("If-None-Match"))) {
            exchange.sendResponseHeaders(HttpURLConnection.HTTP_NOT_MODIFIED, -1);
        } else {
            sendJson(exchange, board::write);
        }
    }

    private void bug(HttpExchange exchange, String path) throws IOException {
        Optional<Description> bug =
                path.startsWith(BUG) ? board.describe(path.substring(BUG.length())) : Optional.empty();
        if (bug.isPresent()) {
            sendJson(exchange, json -> new BugDetail(json, sources).write(bug.get()));
        } else {
            refuse(exchange, HttpURLConnection.HTTP_NOT_FOUND, "Not found.");
        }
    }

    /** The body is built first, so that a slow client never holds the board's lock. */
    private static void sendJson(HttpExchange exchange, Body body) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JsonGenerator json = ReportJson.generator(bytes)) {
            body.write(json);
        }
        send(exchange, HttpURLConnection.HTTP_OK, "application/json", bytes.toByteArray());
    }

    private static void refuse(HttpExchange exchange, int status, String reason) throws IOException {
        send(exchange, status, "text/plain", (reason + "\n").getBytes(StandardCharsets.UTF_8));
    }

    private static void send(HttpExchange exchange, int status, String type, byte[] body) throws IOException {
        exchange.getResponseHeaders().set("Content-Type", type + "; charset=utf-8");
        if (exchange.getRequestMethod().equals("HEAD")) {
            exchange.sendResponseHeaders(status, -1);
        } else {
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    private interface Body {
        void write(JsonGenerator json) throws IOException;
    }
}
