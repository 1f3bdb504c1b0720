package drivers;

import org.apache.commons.lang.builder.ToStringBuilder;
import org.apache.commons.lang.builder.ToStringStyle;

/** One thread sets the default style while another formats an object. */
public final class LangDefaultStyle {

    public static void main(String[] args) throws Exception {
        TwoThreads.together(
                round -> ToStringBuilder.setDefaultStyle(ToStringStyle.SHORT_PREFIX_STYLE),
                round -> new ToStringBuilder("item").append("round", round).toString());
    }
}
