package drivers;

import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.jsoup.select.Elements;

/** Two threads list the children of the elements of one document. */
public final class JsoupChildren {

    public static void main(String[] args) throws Exception {
        Elements lists =
                Jsoup.parse("<ul><li>One<li>Two</ul>".repeat(TwoThreads.ROUNDS)).select("ul");
        TwoThreads.together(round -> {
            Element list = lists.get(round);
            list.children();
        });
    }
}
