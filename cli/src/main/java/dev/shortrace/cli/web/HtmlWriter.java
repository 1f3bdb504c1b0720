package dev.shortrace.cli.web;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.shortrace.analysis.Report;
import dev.shortrace.cli.output.ReportWriter;
import dev.shortrace.cli.output.SourcePath;
import dev.shortrace.connectors.report.ReportJson;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/** {@code --format html}: one self-contained file, written on close. */
public final class HtmlWriter implements ReportWriter {
    private final OutputStream out;
    private final SourcePath sources;
    private final Board board = new Board(false);
    private boolean closed;

    public HtmlWriter(OutputStream out, SourcePath sources) {
        this.out = out;
        this.sources = sources;
    }

    @Override
    public void write(Report report) {
        board.accept(report, 0);
    }

    @Override
    public void flush() {}

    @Override
    public void close() throws IOException {
        if (closed) {
            return;
        }
        closed = true;
        try (out) {
            Page page = Page.load(false);
            out.write(page.head().getBytes(StandardCharsets.UTF_8));
            try (JsonGenerator json = ReportJson.generator(new ScriptData(out))) {
                json.writeStartObject();
                json.writeFieldName("board");
                board.write(json);
                json.writeObjectFieldStart("details");
                for (String id : board.bugIds()) {
                    json.writeFieldName(id);
                    new BugDetail(json, sources).write(board.describe(id).orElseThrow());
                }
                json.writeEndObject();
                json.writeEndObject();
            }
            out.write(page.tail().getBytes(StandardCharsets.UTF_8));
        }
    }

    /** Spells each less-than sign as a JSON escape, so that no name can end the script element that holds the data. */
    private static final class ScriptData extends FilterOutputStream {
        private static final byte[] LESS_THAN = "\\u003c".getBytes(StandardCharsets.US_ASCII);

        ScriptData(OutputStream out) {
            super(out);
        }

        @Override
        public void write(int b) throws IOException {
            write(new byte[] {(byte) b}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            int start = offset;
            for (int i = offset; i < offset + length; i++) {
                if (bytes[i] == '<') {
                    out.write(bytes, start, i - start);
                    out.write(LESS_THAN);
                    start = i + 1;
                }
            }
            out.write(bytes, start, offset + length - start);
        }

        @Override
        public void close() {}
    }
}
