package drivers;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import org.sejda.io.SeekableSources;
import org.sejda.sambox.input.PDFParser;

/** Two threads each parse their own PDF file, whose table of objects is missing. */
public final class SamboxParsing {
    private static final String PDF = """
            %PDF-1.4
            1 0 obj
            << /Type /Catalog /Pages 2 0 R >>
            endobj
            2 0 obj
            << /Type /Pages /Kids [] /Count 0 >>
            endobj
            trailer
            << /Root 1 0 R /Size 3 >>
            %%EOF
            """;

    public static void main(String[] args) throws Exception {
        TwoThreads.together(round -> {
            ByteArrayInputStream file = new ByteArrayInputStream(PDF.getBytes(StandardCharsets.US_ASCII));
            PDFParser.parse(SeekableSources.inMemorySeekableSourceFrom(file)).close();
        });
    }
}
