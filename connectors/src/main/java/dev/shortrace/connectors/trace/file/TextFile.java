package dev.shortrace.connectors.trace.file;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Reads a small text file that a person wrote, whichever editor or shell saved it. */
public final class TextFile {
    private static final int MAX_BYTES = 1 << 20;

    private TextFile() {}

    /**
     * The text with line feeds as its line ends, and without byte-order marks or padding at its end. It may be in UTF-8,
     * UTF-16 or UTF-32, and is otherwise taken to be in Windows-1252. No message quotes the text, which may be secret.
     */
    public static String read(Path file) throws IOException {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        }
        if (bytes.length > MAX_BYTES) {
            throw new IOException("larger than 1 MiB");
        }
        String text = decode(bytes).replace("\ufeff", "").replaceAll("\r\r?\n|\r", "\n");
        int end = text.length();
        while (end > 0 && (text.charAt(end - 1) == 0 || text.charAt(end - 1) == '\u001a')) {
            end--;
        }
        if (text.lastIndexOf(0, end - 1) >= 0) {
            throw new IOException("not a text file, or one that mixes encodings");
        }
        return text.substring(0, end);
    }

    private static String decode(byte[] bytes) throws IOException {
        Charset wide = WideText.encodingOf(Arrays.copyOf(bytes, Math.min(bytes.length, WideText.HEAD_BYTES)));
        try {
            return (wide == null ? StandardCharsets.UTF_8 : wide)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException e) {
            if (wide != null) {
                throw new IOException("not valid " + wide, e);
            }
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }
}
