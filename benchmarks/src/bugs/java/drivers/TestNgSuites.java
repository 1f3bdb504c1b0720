package drivers;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import org.testng.xml.SuiteXmlParser;

/** Two threads each parse their own suite. */
public final class TestNgSuites {

    public static void main(String[] args) throws Exception {
        TwoThreads.together(round -> {
            byte[] suite = ("<suite name='s" + round + "'><test name='t'/></suite>").getBytes(StandardCharsets.UTF_8);
            new SuiteXmlParser().parse("suite.xml", new ByteArrayInputStream(suite), false);
        });
    }
}
