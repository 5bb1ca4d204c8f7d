package dev.varve.formats.read;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the files that folders and patterns stand for. */
public final class InputPaths {
    /** Files that accompany data: hidden files, Spark's markers, descriptions and KONECT's side files. */
    private static final Pattern NO_DATA =
            Pattern.compile("(?i)(.*/)?([._].*|(readme|license|meta\\.|ent\\.|thumbs\\.db)[^/]*|[^/]*\\.(md|pdf|crc))");

    /** By the pattern of a file that only such a table has. */
    private static final Map<String, String> TABLE_FORMATS = Map.of(
            "_delta_log/.*",
            "a Delta table",
            "metadata/[^/]*\\.metadata\\.json(\\.gz)?",
            "an Iceberg table",
            "\\.hoodie/.*",
            "a Hudi table");

    private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

    private static final Pattern DIGITS = Pattern.compile("\\d{1,20}");

    private InputPaths() {}

    /** @throws BadInputException unless each path is a readable file, or a folder or pattern with readable files */
    public static List<Path> expand(List<Path> given, Consumer<Message> notes) {
        List<Path> files = new ArrayList<>();
        for (Path path : given) {
            boolean pattern = isPattern(path);
            boolean searched = !path.equals(ActivityFiles.STANDARD_INPUT) && (pattern || Files.isDirectory(path));
            List<Path> found = searched ? search(path, pattern, notes) : List.of(path);
            found.forEach(InputPaths::requireReadable);
            files.addAll(found);
        }
        return files;
    }

    public static boolean isPattern(Path path) {
        return !Files.exists(path) && WILDCARD.matcher(path.toString()).find();
    }

    public static void requireReadable(Path path) {
        if (!path.equals(ActivityFiles.STANDARD_INPUT) && (!Files.isReadable(path) || Files.isDirectory(path))) {
            String unreadable =
                    Files.exists(path) ? " cannot be read; check its permissions." : " does not exist; check the path.";
            throw new BadInputException(path + (Files.isDirectory(path) ? " is a folder; name a file." : unreadable));
        }
    }

    /** Selects the data files among the names in a folder or archive, sorted with part-2 before part-10. */
    static List<String> dataAmong(List<String> names, Consumer<Message> notes) {
        TABLE_FORMATS.forEach((marker, format) -> {
            if (names.stream().anyMatch(Pattern.compile("(.*/)?" + marker).asMatchPredicate())) {
                throw tableRefusal(format);
            }
        });
        List<String> skipped =
                names.stream().filter(NO_DATA.asMatchPredicate()).sorted().toList();
        if (!skipped.isEmpty()) {
            String shown =
                    skipped.stream().limit(5).map(BadInputException::quote).collect(Collectors.joining(", "));
            notes.accept(Message.plain(
                    "left out " + shown + (skipped.size() > 5 ? " and " + (skipped.size() - 5) + " more" : "")));
        }
        Map<String, String> sorted = new TreeMap<>();
        names.stream().filter(NO_DATA.asMatchPredicate().negate()).forEach(name -> sorted.put(sortKey(name), name));
        return List.copyOf(sorted.values());
    }

    /** The kind of table that a Parquet file belongs to, if a folder above it holds such a table's log. */
    static Optional<String> tableFormatAround(Path file) {
        Stream<Path> folders = Stream.iterate(file.toAbsolutePath().getParent(), Objects::nonNull, Path::getParent);
        return !file.toString().endsWith(".parquet")
                ? Optional.empty()
                : folders.flatMap(InputPaths::tableFormatIn).findFirst();
    }

    private static Stream<String> tableFormatIn(Path folder) {
        Stream<String> names = Stream.of("_delta_log", "metadata", ".hoodie")
                .flatMap(log -> Stream.ofNullable(folder.resolve(log).toFile().list())
                        .flatMap(Stream::of)
                        .map(name -> log + "/" + name));
        return names.flatMap(
                name -> TABLE_FORMATS.keySet().stream().filter(name::matches).map(TABLE_FORMATS::get));
    }

    private static BadInputException tableRefusal(String format) {
        return BadInputException.of(
                "this is %s, whose files also hold deleted and replaced rows; export its current rows as plain Parquet or CSV.",
                format);
    }

    private static String sortKey(String name) {
        return DIGITS.matcher(name)
                        .replaceAll(run -> "0".repeat(20 - run.group().length()) + run.group()) + "\0" + name;
    }

    private static List<Path> search(Path path, boolean pattern, Consumer<Message> notes) {
        Path start = path;
        while (pattern && start != null && WILDCARD.matcher(start.toString()).find()) {
            start = start.getParent();
        }
        Path root = start == null ? Path.of("") : start;
        String glob = pattern ? root.relativize(path).toString() : "**";
        int depth = glob.contains("**") ? Integer.MAX_VALUE : Path.of(glob).getNameCount();
        try (Stream<Path> all = Files.walk(root, depth, FileVisitOption.FOLLOW_LINKS)) {
            PathMatcher matcher = root.getFileSystem().getPathMatcher("glob:" + glob);
            Stream<Path> files = all.filter(file -> !Files.isDirectory(file) && !isInAStore(file));
            Stream<Path> matching = files.map(root::relativize).filter(matcher::matches);
            List<String> names = dataAmong(matching.map(Path::toString).toList(), notes);
            if (names.isEmpty()) {
                throw new BadInputException(
                        (pattern ? "no file matches " : "there is no data file in ") + path + "; check the path.");
            }
            tableFormatAround(root.resolve(names.get(0))).ifPresent(format -> {
                throw tableRefusal(format);
            });
            return names.stream().map(root::resolve).toList();
        } catch (IOException | UncheckedIOException | PatternSyntaxException e) {
            throw new BadInputException(path + " cannot be searched; check the path and its permissions.", e);
        }
    }

    private static boolean isInAStore(Path file) {
        return Stream.iterate(file.getParent(), Objects::nonNull, Path::getParent)
                .anyMatch(folder -> Files.exists(folder.resolve("commits/latest")));
    }
}
