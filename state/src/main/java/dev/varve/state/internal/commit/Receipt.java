package dev.varve.state.internal.commit;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Records an input that a commit imported, so that a repeat can be detected.
 *
 * @param key identifies the input: a request's idempotency key, or a file's digest
 * @param digest the digest of the request's body; empty for a file
 * @param commit 0 until it is committed
 */
public record Receipt(String key, String digest, long commit) {
    /** How many of the newest receipts are searched for a repeat. */
    private static final int REMEMBERED = 1000;

    public static final ChainedList.Kind<Receipt> CHAIN =
            new ChainedList.Kind<>("receipts", "VRCP", 16, Receipt::readFrom, Receipt::writeTo);

    private static final int DIGEST_BYTES = 16;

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
        Set<String> keys = fresh.stream().map(Receipt::key).collect(Collectors.toSet());
        int[] left = {keys.isEmpty() ? 0 : REMEMBERED};
        return manifest.receipts().newestWhile(storage, receipt -> left[0]-- > 0).stream()
                .filter(receipt -> keys.contains(receipt.key))
                .toList();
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
