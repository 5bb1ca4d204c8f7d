package dev.varve.state.internal.commit;

import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds earlier receipts. It keeps the hashes of each file's keys, so that a new key costs no read. Thread-safe. */
public final class ReceiptIndex {
    private final Storage storage;
    private final Map<String, Hashes> byFile = new HashMap<>();

    /** @param older the file before this one, or empty */
    private record Hashes(int[] sorted, String older) {}

    public ReceiptIndex(Storage storage) {
        this.storage = storage;
    }

    /** The receipts that share a key with any of {@code fresh}, newest first. */
    public synchronized List<Receipt> earlier(List<Receipt> fresh, Manifest manifest) throws IOException {
        if (fresh.isEmpty()) {
            return List.of();
        }
        Set<String> keys = fresh.stream()
                .flatMap(receipt -> Stream.of(receipt.key(), receipt.hashed().key()))
                .collect(Collectors.toSet());
        List<Receipt> candidates = new ArrayList<>(manifest.receipts().recent());
        Set<String> files = new HashSet<>();
        for (String name = manifest.receipts().older(); !name.isEmpty(); name = hashes(name).older) {
            files.add(name);
            int[] sorted = hashes(name).sorted;
            if (keys.stream().anyMatch(key -> Arrays.binarySearch(sorted, key.hashCode()) >= 0)) {
                candidates.addAll(0, Receipt.CHAIN.read(storage, name).recent());
            }
        }
        byFile.keySet().retainAll(files);
        Collections.reverse(candidates);
        List<Receipt> found = new ArrayList<>();
        List<String> cancelled = new ArrayList<>();
        for (Receipt receipt : candidates) {
            if (receipt.isCancellation()) {
                cancelled.add(receipt.key());
            } else if (keys.contains(receipt.key()) && !cancelled.remove(receipt.key())) {
                found.add(receipt);
            }
        }
        return found;
    }

    private Hashes hashes(String name) throws IOException {
        Hashes known = byFile.get(name);
        if (known == null) {
            ChainedList<Receipt> link = Receipt.CHAIN.read(storage, name);
            known = new Hashes(
                    link.recent().stream()
                            .mapToInt(receipt -> receipt.key().hashCode())
                            .sorted()
                            .toArray(),
                    link.older());
            byFile.put(name, known);
        }
        return known;
    }
}
