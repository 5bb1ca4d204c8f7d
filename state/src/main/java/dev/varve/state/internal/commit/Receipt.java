package dev.varve.state.internal.commit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Records an input that a commit imported, so that a repeat can be detected.
 *
 * @param key identifies the input: a request's idempotency key, or a file's digest
 * @param digest the digest of the request's body; empty for a file; {@link #CANCELLED} for an entry that cancels the last receipt of its key
 * @param commit 0 until it is committed
 */
public record Receipt(String key, String digest, long commit) {
    /** How many of the newest receipts are searched for a repeat. */
    private static final int REMEMBERED = 1000;

    public static final ChainedList.Kind<Receipt> CHAIN =
            new ChainedList.Kind<>("receipts", "VRCP", 16, Receipt::readFrom, Receipt::writeTo);

    private static final int DIGEST_BYTES = 16;
    private static final String CANCELLED = "cancelled";
    private static final String HASHED = "hashed ";

    public static MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }

    /** A digest as receipts hold it. */
    public static String text(byte[] digest) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(Arrays.copyOf(digest, DIGEST_BYTES));
    }

    /** The recent receipts that share a key with any of {@code fresh}, newest first. */
    public static List<Receipt> earlier(List<Receipt> fresh, Manifest manifest, Storage storage) throws IOException {
        Set<String> keys = fresh.stream()
                .flatMap(receipt -> Stream.of(receipt.key, receipt.hashed().key))
                .collect(Collectors.toSet());
        List<Receipt> found = new ArrayList<>();
        List<String> cancelled = new ArrayList<>();
        for (Receipt receipt : keys.isEmpty() ? List.<Receipt>of() : remembered(manifest, storage)) {
            if (receipt.digest.equals(CANCELLED)) {
                cancelled.add(receipt.key);
            } else if (keys.contains(receipt.key) && !cancelled.remove(receipt.key)) {
                found.add(receipt);
            }
        }
        return found;
    }

    /** The receipts that still count, newest first. */
    public static List<Receipt> remembered(Manifest manifest, Storage storage) throws IOException {
        int[] left = {REMEMBERED};
        return manifest.receipts().newestWhile(storage, receipt -> left[0]-- > 0);
    }

    public boolean isOfFile() {
        return digest.isEmpty();
    }

    /** The entry that lets this receipt's file be imported again. */
    public Receipt cancelledIn(long number) {
        return new Receipt(key, CANCELLED, number);
    }

    /** A receipt that detects the same repeats without holding a client's key, which may name a person. */
    public Receipt hashed() {
        boolean plain = !isOfFile() && !digest.equals(CANCELLED) && !key.startsWith(HASHED);
        return plain ? new Receipt(HASHED + text(newDigest().digest(key.getBytes(UTF_8))), digest, commit) : this;
    }

    public Receipt inCommit(long number) {
        return new Receipt(key, digest, number);
    }

    private static Receipt readFrom(ByteSource in) {
        return new Receipt(in.getText(), in.getText(), in.getUnsigned());
    }

    private void writeTo(ByteSink out) {
        out.putText(key);
        out.putText(digest);
        out.putUnsigned(commit);
    }
}
