package slingcheck.maven;

import java.io.File;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

import org.eclipse.aether.artifact.Artifact;

/** The Maven repository in a project's {@code .mvn} folder, which holds the plugin and its binaries. */
final class ProjectRepository {
    static final String ID = "slingcheck";
    private static final String FOLDER = ".mvn/slingcheck";
    static final String URL = "file:${maven.multiModuleProjectDirectory}/" + FOLDER;
    private static final String TAIL = "maven.repo.local.tail";

    private final Path base;
    private final FileChanges changes;

    /** {@code root} is the folder of the root pom. */
    ProjectRepository(Path root, FileChanges changes) {
        this.base = withMvnFolder(root);
        this.changes = changes;
    }

    /** Maven takes the nearest, so a new one would hide the one that a checkout has further up. */
    private static Path withMvnFolder(Path root) {
        Path nearest = null;
        for (Path folder = root; folder != null; folder = folder.getParent()) {
            if (nearest == null && Files.isDirectory(folder.resolve(".mvn"))) {
                nearest = folder;
            }
            if (Files.exists(folder.resolve(".git"))) {
                return nearest == null ? root : nearest;
            }
        }
        return root;
    }

    Path folder() {
        return base.resolve(FOLDER);
    }

    Path file(Artifact it) {
        String classifier = it.getClassifier().isEmpty() ? "" : "-" + it.getClassifier();
        String name = it.getArtifactId() + "-" + it.getBaseVersion() + classifier + "." + it.getExtension();
        return folder().resolve(it.getGroupId().replace('.', '/'))
                .resolve(it.getArtifactId())
                .resolve(it.getBaseVersion())
                .resolve(name);
    }

    void add(Artifact artifact, File source) throws IOException {
        byte[] bytes = Files.readAllBytes(source.toPath());
        Path file = file(artifact);
        changes.put(file, bytes);
        changes.put(file.resolveSibling(file.getFileName() + ".sha1"), sha1(bytes));
    }

    /** Many projects ignore {@code *.jar} and {@code *.exe}, and changed line ends would break the checksums. */
    void keepInGit() throws IOException {
        changes.put(folder().resolve(".gitignore"), "!*\n");
        changes.put(folder().resolve(".gitattributes"), "* binary\n");
    }

    /** A mirror of {@code *} takes even a folder's place. From Maven 3.9.2 on, this is searched before any mirror. */
    void readBeforeMirrors() throws IOException {
        Path file = base.resolve(".mvn/maven.config");
        String text = Files.isRegularFile(file) ? new String(Files.readAllBytes(file), StandardCharsets.ISO_8859_1) : "";
        if (!text.contains(TAIL)) {
            String lineEnd = text.contains("\r\n") ? "\r\n" : "\n";
            String start = text.isEmpty() || text.endsWith("\n") ? text : text + lineEnd;
            changes.put(file, start + "-D" + TAIL + "=${session.rootDirectory}/" + FOLDER + lineEnd);
        }
    }

    /** Returns the names of the versions that were there beside this one. */
    List<String> removeOtherVersions(Artifact kept) throws IOException {
        Path own = file(kept).getParent();
        List<String> removed = new ArrayList<>();
        try (Stream<Path> all = Files.walk(own.getParent())) {
            Stream<Path> others = all.skip(1).filter(it -> !it.startsWith(own)).sorted(Collections.reverseOrder());
            for (Path path : others.toArray(Path[]::new)) {
                if (Files.isDirectory(path)) {
                    removed.add(path.getFileName().toString());
                }
                Files.delete(path);
            }
        }
        return removed;
    }

    private static String sha1(byte[] bytes) {
        try {
            return String.format("%040x", new BigInteger(1, MessageDigest.getInstance("SHA-1").digest(bytes)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-1", e);
        }
    }
}
