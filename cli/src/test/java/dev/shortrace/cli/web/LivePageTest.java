package dev.shortrace.cli.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.Socket;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LivePageTest {
    @AutoClose
    private LivePage page;

    @BeforeEach
    void start() throws IOException {
        page = LivePage.start("127.0.0.1", 0, List.of(), List.of("Races.example"));
    }

    @ParameterizedTest
    @CsvSource({
        "localhost:8080, 200",
        "127.0.0.1, 200",
        "[::1]:9, 200",
        "races.EXAMPLE, 200",
        "other.example, 403",
        "localhost.other.example, 403",
        "127.0.0.1.other.example, 403",
        "192.0.2.1, 403",
        "'', 403"
    })
    void checksTheHostHeader(String host, int status) throws IOException {
        assertThat(request("GET /", "Host: " + host)).startsWith("HTTP/1.1 " + status);
        assertThat(request("GET /internal/board", "Host: " + host)).startsWith("HTTP/1.1 " + status);
    }

    @Test
    void aServerBeyondLoopbackTakesAddressesButNoStrangeName() {
        HostCheck check = new HostCheck(List.of(), true);
        assertThat(check.allows(List.of("192.0.2.1:8080"))).isTrue();
        assertThat(check.allows(List.of("other.example"))).isFalse();
        assertThat(check.allows(List.of("localhost", "other.example"))).isFalse();
        assertThat(check.allows(null)).isFalse();
    }

    @Test
    void isReadOnlyAndServesNoFiles() throws IOException {
        assertThat(request("POST /", "Host: localhost")).startsWith("HTTP/1.1 405");
        assertThat(request("GET /page.css", "Host: localhost")).startsWith("HTTP/1.1 404");
        assertThat(request("GET /internal/bugs/../../pom.xml", "Host: localhost"))
                .startsWith("HTTP/1.1 404");
    }

    @Test
    void sendsAStrictPolicy() throws IOException {
        assertThat(request("HEAD /", "Host: localhost"))
                .contains("default-src 'none'", "frame-ancestors 'none'", "nosniff")
                .doesNotContain("unsafe-");
    }

    @Test
    void sendsTheBoardOnlyWhenItHasChanged() throws IOException {
        String tag = request("GET /internal/board", "Host: localhost").replaceAll("(?si).*etag: (\"[^\"]*\").*", "$1");
        String headers = "Host: localhost\r\nIf-None-Match: " + tag;
        assertThat(request("GET /internal/board", headers)).startsWith("HTTP/1.1 304");
        page.skipped("not a report");
        assertThat(request("GET /internal/board", headers)).contains("\"skippedRecords\":1");
    }

    @Test
    void namesAPortThatIsTaken() {
        assertThatThrownBy(() -> LivePage.start("127.0.0.1", page.port(), List.of()))
                .hasMessageStartingWith("cannot serve the page on 127.0.0.1:" + page.port());
    }

    private String request(String line, String headers) throws IOException {
        try (Socket socket = new Socket("127.0.0.1", page.port())) {
            socket.setSoTimeout(60_000);
            socket.getOutputStream()
                    .write((line + " HTTP/1.1\r\n" + headers + "\r\nConnection: close\r\n\r\n").getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }
}
