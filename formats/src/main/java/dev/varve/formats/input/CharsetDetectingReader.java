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
 * Text that does not say what its encoding is. That is settled at the first byte beyond ASCII: UTF-8, unless nothing near is
 * valid in that and all reads as Western European in Windows-1252. What then contradicts the choice is undecodable.
 */
final class CharsetDetectingReader extends Reader {
    private static final int LOOK_AHEAD = 1 << 16;
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final String WESTERN_SIGNS = "€‚„…‘’“”•–—™ŠšŽžŒœŸ\u00a0¡£§«®°´µ·ªº»¿";

    /** Other code pages have whole words beyond ASCII. */
    private static final Pattern LONG_RUN = Pattern.compile("[^\\p{ASCII}]{4}");

    private final PushbackInputStream in;
    private final Consumer<Message> notes;
    private final byte[] bytes = new byte[LOOK_AHEAD];
    private @Nullable Reader settled;
    private boolean western;
    private char previous;

    CharsetDetectingReader(InputStream in, Consumer<Message> notes) {
        this.in = new PushbackInputStream(in, 2 * LOOK_AHEAD);
        this.notes = notes;
    }

    @Override
    public int read(char[] into, int from, int most) throws IOException {
        if (settled != null) {
            int count = settled.read(into, from, most);
            for (int i = from; western && i < from + count; i++) {
                // UTF-8's Latin letters and signs read as one of these two and then another beyond ASCII.
                boolean wasUtf8 = (previous == 'Ã' || previous == 'Â') && into[i] >= 0x80;
                previous = into[i];
                into[i] = isWestern(previous) && !wasUtf8 ? previous : TextFile.UNDECODABLE;
            }
            return count;
        }
        int count = in.read(bytes, 0, Math.min(most, bytes.length));
        for (int i = 0; i < count; i++) {
            if (bytes[i] < 0) {
                in.unread(bytes, i, count - i);
                settle();
                return i > 0 ? i : read(into, from, most);
            }
            into[from + i] = (char) bytes[i];
        }
        return count;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private void settle() throws IOException {
        byte[] ahead = in.readNBytes(LOOK_AHEAD);
        in.unread(ahead);
        String text = new String(ahead, WESTERN);
        western = new String(ahead, UTF_8).chars().allMatch(c -> c < 0x80 || c == '\ufffd')
                && text.chars().allMatch(CharsetDetectingReader::isWestern)
                && !LONG_RUN.matcher(text).find();
        if (western) {
            notes.accept(Message.of("the text is not UTF-8, and was taken for Windows-1252 (else give {charset})"));
        }
        settled = TextFile.decoding(in, western ? WESTERN : UTF_8);
    }

    private static boolean isWestern(int c) {
        return c < 0x80 || (c >= 'À' && c <= 'ÿ' && c != '÷') || WESTERN_SIGNS.indexOf(c) >= 0;
    }
}
