package drivers;

import org.jsoup.Jsoup;
import org.jsoup.select.Evaluator;
import org.jsoup.select.QueryParser;

/** Two threads each search their own document with one parsed query. */
public final class JsoupHasSelector {

    public static void main(String[] args) throws Exception {
        Evaluator query = QueryParser.parse("div:has(p)");
        TwoThreads.together(
                round -> Jsoup.parse("<div><p>One</p></div><div>Two</div>").select(query));
    }
}
