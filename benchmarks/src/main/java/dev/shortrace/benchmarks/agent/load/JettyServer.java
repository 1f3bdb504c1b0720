package dev.shortrace.benchmarks.agent.load;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.atomic.LongAdder;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;

/** Answers {@code GET /items?id=N} with a line of JSON. Its clients are in another process. */
final class JettyServer extends Handler.Abstract {
    private final LongAdder requests;

    private JettyServer(LongAdder requests) {
        this.requests = requests;
    }

    static Server start(LongAdder requests) throws Exception {
        Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        // Connections stay open while the load rests.
        ((ServerConnector) server.getConnectors()[0]).setIdleTimeout(0);
        server.setHandler(new JettyServer(requests));
        server.start();
        return server;
    }

    @Override
    public boolean handle(Request request, Response response, Callback callback) {
        String id = Request.extractQueryParameters(request).getValue("id");
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, "application/json");
        requests.increment();
        Content.Sink.write(response, true, "{\"id\":" + id + "}\n", callback);
        return true;
    }
}
