package dev.varve.formats.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.schemas.Message;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads text with no declared encoding, and detects the encoding at the first non-ASCII byte. It chooses Windows-1252
 * if the following bytes hold no valid UTF-8 sequence and all read as Western European, and UTF-8 otherwise. Later
 * bytes that contradict the choice become {@link TextFile#UNDECODABLE}.
 */
final class CharsetDetectingReader extends Reader {
    private static final int LOOK_AHEAD = 1 << 16;
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final String WESTERN_SIGNS = "€‚„…‘’“”•–—™ŠšŽžŒœŸ\u00a0¡£§«®°´µ·ªº»¿";

    /** A run of non-ASCII characters suggests another code page, in which whole words are non-ASCII. */
    private static final Pattern LONG_RUN = Pattern.compile("[^\\p{ASCII}]{4}");

    private final PushbackInputStream in;
    private final Consumer<Message> notes;
    private final byte[] bytes = new byte[LOOK_AHEAD];
    private @Nullable Reader decoder;
    private boolean western;
    private char previous;

    CharsetDetectingReader(InputStream in, Consumer<Message> notes) {
        this.in = new PushbackInputStream(in, 2 * LOOK_AHEAD);
        this.notes = notes;
    }

    @Override
    public int read(char[] into, int from, int maxCount) throws IOException {
        if (decoder != null) {
            int count = decoder.read(into, from, maxCount);
            for (int i = from; western && i < from + count; i++) {
                // Read as Windows-1252, a Latin letter or sign in UTF-8 is one of these two, then a non-ASCII
                // character.
                boolean wasUtf8 = (previous == 'Ã' || previous == 'Â') && into[i] >= 0x80;
                previous = into[i];
                into[i] = isWestern(previous) && !wasUtf8 ? previous : TextFile.UNDECODABLE;
            }
            return count;
        }
        int count = in.read(bytes, 0, Math.min(maxCount, bytes.length));
        for (int i = 0; i < count; i++) {
            if (bytes[i] < 0) {
                in.unread(bytes, i, count - i);
                detect();
                return i > 0 ? i : read(into, from, maxCount);
            }
            into[from + i] = (char) bytes[i];
        }
        return count;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private void detect() throws IOException {
        byte[] ahead = in.readNBytes(LOOK_AHEAD);
        in.unread(ahead);
        String text = new String(ahead, WESTERN);
        western = new String(ahead, UTF_8).chars().allMatch(c -> c < 0x80 || c == '\ufffd')
                && text.chars().allMatch(CharsetDetectingReader::isWestern)
                && !LONG_RUN.matcher(text).find();
        if (western) {
            notes.accept(Message.of("the text is not UTF-8, and was taken for Windows-1252 (else give {charset})"));
        }
        decoder = TextFile.decoding(in, western ? WESTERN : UTF_8);
    }

    private static boolean isWestern(int c) {
        return c < 0x80 || (c >= 'À' && c <= 'ÿ' && c != '÷') || WESTERN_SIGNS.indexOf(c) >= 0;
    }
}
