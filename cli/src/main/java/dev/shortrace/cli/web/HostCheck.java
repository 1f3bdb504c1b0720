package dev.shortrace.cli.web;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Decides by the Host header whether a request was meant for this server. Another site can point its own name at this
 * address and have a browser read the page, so only known names pass. No name is ever looked up.
 */
final class HostCheck {
    private static final Pattern HOST_AND_PORT = Pattern.compile("(\\[[0-9a-f:.]+]|[^:\\[\\]]+)(?::\\d+)?");
    private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[::1]");
    private static final Pattern ADDRESS = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[.*");

    private final Set<String> names;
    private final boolean anyAddress;

    /** {@code anyAddress} is for a server that listens beyond loopback, where a numeric address cannot mislead. */
    HostCheck(Collection<String> names, boolean anyAddress) {
        this.names = names.stream().map(name -> name.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
        this.anyAddress = anyAddress;
    }

    boolean allows(@Nullable List<String> headers) {
        if (headers == null || headers.size() != 1) {
            return false;
        }
        Matcher header = HOST_AND_PORT.matcher(headers.get(0).toLowerCase(Locale.ROOT));
        if (!header.matches()) {
            return false;
        }
        String host = header.group(1);
        return names.contains(host)
                || LOOPBACK.matcher(host).matches()
                || (anyAddress && ADDRESS.matcher(host).matches());
    }
}
