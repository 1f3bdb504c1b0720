package drivers;

import com.fasterxml.jackson.databind.node.TextNode;
import com.schibsted.spt.data.jslt.Expression;
import com.schibsted.spt.data.jslt.Parser;

/** Two threads apply one compiled expression. */
public final class JsltSha256 {

    public static void main(String[] args) throws Exception {
        Expression expression = Parser.compileString("sha256-hex(.)");
        TwoThreads.together(round -> expression.apply(new TextNode("message " + round)));
    }
}
