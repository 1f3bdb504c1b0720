package drivers;

import org.apache.commons.lang3.CharSet;

/** One thread adds to a set of characters while another looks one up. */
public final class LangCharSet {
    /** Only a subclass can add to a set. */
    static final class Growing extends CharSet {
        private static final long serialVersionUID = 1;

        Growing() {
            super("0-9");
        }

        void include(char letter) {
            add(String.valueOf(letter));
        }
    }

    public static void main(String[] args) throws Exception {
        Growing letters = new Growing();
        TwoThreads.together(round -> letters.include((char) ('A' + round)), round -> letters.contains('!'));
    }
}
