package dev.varve.state.internal.commit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;

/**
 * Records an input that a commit imported, so that a repeat can be detected.
 *
 * @param key identifies the input: a request's idempotency key, or a file's digest
 * @param digest the digest of the request's body; empty for a file; {@link #CANCELLED} for an entry that cancels the last receipt of its key
 * @param commit 0 until it is committed
 * @param expiresAt the clock's time from which it may be forgotten, or 0 for never
 */
public record Receipt(String key, String digest, long commit, long expiresAt) {
    /** How long a request's key is remembered, at least. */
    public static final Duration KEY_LIFETIME = Duration.ofHours(24);

    public static final ChainedList.Kind<Receipt> CHAIN =
            new ChainedList.Kind<>("receipts", "VRCP", 16, Receipt::readFrom, Receipt::writeTo, Receipt::hasExpired);

    private static final int DIGEST_BYTES = 16;
    private static final String CANCELLED = "cancelled";
    private static final String HASHED = "hashed ";

    /** A receipt that is kept for good. */
    public Receipt(String key, String digest, long commit) {
        this(key, digest, commit, 0);
    }

    public static Receipt ofRequest(String key, String digest) {
        return new Receipt("request " + key, digest, 0, System.currentTimeMillis() + KEY_LIFETIME.toMillis());
    }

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

    boolean isCancellation() {
        return digest.equals(CANCELLED);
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
        return plain
                ? new Receipt(HASHED + text(newDigest().digest(key.getBytes(UTF_8))), digest, commit, expiresAt)
                : this;
    }

    public Receipt inCommit(long number) {
        return new Receipt(key, digest, number, expiresAt);
    }

    private boolean hasExpired() {
        return expiresAt > 0 && expiresAt < System.currentTimeMillis();
    }

    private static Receipt readFrom(ByteSource in, int formatVersion) {
        return new Receipt(in.getText(), in.getText(), in.getUnsigned(), formatVersion == 1 ? 0 : in.getUnsigned());
    }

    private void writeTo(ByteSink out) {
        out.putText(key);
        out.putText(digest);
        out.putUnsigned(commit);
        out.putUnsigned(expiresAt);
    }
}
