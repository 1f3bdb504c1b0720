package drivers;

import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;

/** Two threads print one document in a character set that lacks some of its letters. */
public final class JsoupOutput {

    public static void main(String[] args) throws Exception {
        // The encoder keeps state only while it tests a character that needs two chars, as the last one does.
        Document page = Jsoup.parse("<p>Caf&eacute; for 3 &euro; &#x1F600;</p>");
        page.outputSettings().charset("ISO-8859-1");
        TwoThreads.together(round -> page.outerHtml());
    }
}
