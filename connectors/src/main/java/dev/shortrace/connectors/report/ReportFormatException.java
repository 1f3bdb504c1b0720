package dev.shortrace.connectors.report;

import dev.shortrace.analysis.PlainText;
import java.io.IOException;

/** Bytes that are not a report record this release can read. A reader of the topic counts them and goes on. */
public final class ReportFormatException extends IOException {
    private static final long serialVersionUID = 1L;

    public ReportFormatException(String message) {
        super(message);
    }

    static ReportFormatException unknown(String what, String value) {
        return new ReportFormatException("unknown " + what + " '" + PlainText.of(PlainText.shorten(value, 40)) + "'");
    }
}
