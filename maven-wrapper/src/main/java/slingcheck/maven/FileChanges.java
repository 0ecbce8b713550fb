package slingcheck.maven;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Files of which all are written or none. */
final class FileChanges {
    private interface Undo {
        void run() throws IOException;
    }

    private final Map<Path, byte[]> wanted = new LinkedHashMap<>();
    /** The latest first. */
    private final Deque<Undo> undo = new ArrayDeque<>();

    /** A file that has this content already is left alone. */
    void put(Path file, byte[] content) throws IOException {
        if (!Files.isRegularFile(file) || !Arrays.equals(Files.readAllBytes(file), content)) {
            wanted.put(file, content);
        }
    }

    void put(Path file, String content) throws IOException {
        put(file, content.getBytes(StandardCharsets.ISO_8859_1));
    }

    List<Path> files() {
        return new ArrayList<>(wanted.keySet());
    }

    /** All is written beside its place first, so a full disk shows before anything is replaced. */
    void apply() throws IOException {
        try {
            Map<Path, Path> staged = new LinkedHashMap<>();
            for (Map.Entry<Path, byte[]> change : wanted.entrySet()) {
                Path file = Files.exists(change.getKey()) ? change.getKey().toRealPath() : change.getKey();
                staged.put(file, stage(file, change.getValue()));
            }
            for (Map.Entry<Path, Path> next : staged.entrySet()) {
                Path file = next.getKey();
                byte[] earlier = Files.exists(file) ? Files.readAllBytes(file) : null;
                Files.move(next.getValue(), file, StandardCopyOption.ATOMIC_MOVE);
                undo.push(earlier == null ? () -> Files.delete(file) : () -> Files.write(file, earlier));
            }
        } catch (IOException failure) {
            while (!undo.isEmpty()) {
                try {
                    undo.pop().run();
                } catch (IOException e) {
                    failure.addSuppressed(e);
                }
            }
            throw failure;
        }
    }

    private Path stage(Path file, byte[] content) throws IOException {
        createFolder(file.getParent());
        Path staged = file.resolveSibling(file.getFileName() + ".slingcheck-new");
        undo.push(() -> Files.deleteIfExists(staged));
        if (Files.exists(file)) {
            if (!Files.isRegularFile(file) || !Files.isWritable(file)) {
                throw new IOException(file + " is read-only, or no file");
            }
            // For its permissions.
            Files.copy(file, staged, StandardCopyOption.COPY_ATTRIBUTES, StandardCopyOption.REPLACE_EXISTING);
        }
        return Files.write(
                staged,
                content,
                StandardOpenOption.CREATE,
                StandardOpenOption.TRUNCATE_EXISTING,
                StandardOpenOption.WRITE,
                StandardOpenOption.SYNC);
    }

    private void createFolder(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            createFolder(folder.getParent());
            Files.createDirectory(folder);
            undo.push(() -> Files.delete(folder));
        }
    }
}
