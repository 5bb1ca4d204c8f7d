package dev.varve.formats.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackReader;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A file or standard input as decoded text, with a sample of its start for detecting the format. */
public final class TextFile implements Closeable {
    /** Replaces bytes that are invalid in the encoding. No valid text holds it, so a row that has it is refused. */
    public static final char UNDECODABLE = '\udc80';

    private static final int SAMPLE_CHARS = 1 << 18;
    private static final int DECLARATION_BYTES = 128;
    private static final Pattern DECLARED = Pattern.compile("<\\?xml[^>]*encoding=[\"']([A-Za-z][\\w.-]*)");

    private final PushbackReader reader;
    private final String sample;

    public TextFile(InputStream raw, @Nullable Charset encoding, Consumer<Message> notes) throws IOException {
        InputStream bytes = new BufferedInputStream(raw, 1 << 16);
        Charset charset = charset(bytes, encoding);
        reader = new PushbackReader(
                charset == null ? new CharsetDetectingReader(bytes, notes) : decoding(bytes, charset), SAMPLE_CHARS);
        CharBuffer start = CharBuffer.allocate(SAMPLE_CHARS);
        for (int count = 0; count >= 0 && start.hasRemaining(); ) {
            count = reader.read(start);
        }
        String text = start.flip().toString().replaceFirst("^\ufeff+", "");
        reader.unread(text.toCharArray());
        int lastBreak = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'));
        sample = start.limit() < SAMPLE_CHARS || lastBreak < 0 ? text : text.substring(0, lastBreak);
        if (sample.chars().filter(c -> c < '\t').count() * 50 > sample.length()) {
            throw new BadInputException(
                    "this is not text, nor a kind of file that Varve reads; unpack it, or save it as CSV or JSON Lines.");
        }
    }

    /** The first whole lines. */
    public String sample() {
        return sample;
    }

    /** The text from its start. */
    public Reader reader() {
        return reader;
    }

    /** The text with its first {@code count} lines emptied, which keeps line numbers. They must lie in the sample. */
    public Reader blankingLines(int count) throws IOException {
        Matcher breaks = Pattern.compile("\\r\\n?|\\n|\\z").matcher(sample);
        int length = 0;
        for (int line = 0; line < count && breaks.find(); line++) {
            length = breaks.end();
        }
        reader.unread("\n".repeat((int) Math.min(count, reader.skip(length))).toCharArray());
        return reader;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    public static CharsetDecoder decoder(Charset charset) {
        return charset.newDecoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .onUnmappableCharacter(CodingErrorAction.REPLACE)
                .replaceWith(String.valueOf(UNDECODABLE));
    }

    static Reader decoding(InputStream bytes, Charset charset) {
        return new InputStreamReader(bytes, decoder(charset));
    }

    /** Returns null if no encoding is given and the first bytes show none. */
    private static @Nullable Charset charset(InputStream in, @Nullable Charset given) throws IOException {
        in.mark(DECLARATION_BYTES);
        byte[] start = in.readNBytes(DECLARATION_BYTES);
        in.reset();
        String magic = HexFormat.of().formatHex(start, 0, Math.min(4, start.length));
        Matcher declared = DECLARED.matcher(new String(start, StandardCharsets.ISO_8859_1));
        if (magic.startsWith("efbbbf")) {
            return UTF_8;
        } else if (magic.equals("fffe0000") || magic.equals("0000feff")) {
            return Charset.forName("UTF-32");
        } else if (magic.startsWith("fffe") || magic.startsWith("feff")) {
            return StandardCharsets.UTF_16;
        } else if (given != null) {
            return given;
        } else if (declared.lookingAt()
                && Charset.isSupported(declared.group(1))
                && !declared.group(1).matches("(?i)utf-?(16|32).*")) {
            return Charset.forName(declared.group(1));
        }
        Charset bigEndian = magic.matches("00..00..") ? StandardCharsets.UTF_16BE : null;
        return magic.matches("..00..00") ? StandardCharsets.UTF_16LE : bigEndian;
    }
}
