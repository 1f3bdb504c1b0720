package drivers;

import com.jayway.jsonpath.Configuration;
import com.jayway.jsonpath.JsonPath;
import com.jayway.jsonpath.ParseContext;

/** Two threads each parse their own document with one {@code ParseContext}. */
public final class JsonPathParseContext {

    public static void main(String[] args) throws Exception {
        ParseContext parser = JsonPath.using(Configuration.defaultConfiguration());
        TwoThreads.together(round -> parser.parse("{\"id\": " + round + "}").jsonString());
    }
}
