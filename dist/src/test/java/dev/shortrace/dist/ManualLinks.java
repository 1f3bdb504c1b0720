package dev.shortrace.dist;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The relative links and images of the Markdown pages below a folder. */
final class ManualLinks {
    private static final Pattern CODE_BLOCK = Pattern.compile("(?s)```.*?```");
    private static final Pattern RELATIVE_LINK = Pattern.compile("]\\((?!https?://)([^)#]*)#?([^)]*)\\)");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)$");

    private ManualLinks() {}

    /** An empty {@code file} is the page itself, and an empty {@code anchor} is the whole file. */
    record Link(Path page, String file, String anchor) {
        boolean resolves() throws IOException {
            Path target = file.isEmpty() ? page : page.resolveSibling(file);
            return Files.exists(target) && (anchor.isEmpty() || anchors(target).contains(anchor));
        }
    }

    static List<Link> of(Path folder) throws IOException {
        List<Link> links = new ArrayList<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path page :
                    files.filter(file -> file.toString().endsWith(".md")).toList()) {
                RELATIVE_LINK
                        .matcher(prose(page))
                        .results()
                        .forEach(link -> links.add(new Link(page, link.group(1), link.group(2))));
            }
        }
        return links;
    }

    /** The anchors that GitHub gives to a page's headings. */
    private static List<String> anchors(Path page) throws IOException {
        return HEADING.matcher(prose(page))
                .results()
                .map(heading -> heading.group(1)
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private static String prose(Path page) throws IOException {
        return CODE_BLOCK.matcher(Files.readString(page)).replaceAll("");
    }
}
