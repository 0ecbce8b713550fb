package slingcheck.maven;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;

import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.logging.Log;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.resolution.ArtifactResolutionException;

/** Finds the slingcheck binary. */
final class Binary {
    private final Artifacts artifacts;
    private final Artifact artifact;
    /** For each artifact the file or else the complaint, so that a build looks once. */
    private final Map<String, Object> known;

    Binary(Artifacts artifacts, String classifier, Map<String, Object> known) {
        this.artifacts = artifacts;
        this.artifact = artifacts.binary(classifier);
        this.known = known;
    }

    /** The parameter: a file, or a bare name on the PATH. A wrong one is never made up for by another binary. */
    static File named(String name, Path root) throws MojoExecutionException {
        File file = root.resolve(name).toFile();
        File found = file.isFile() ? file : new File(name).getParent() == null ? onPath(name) : null;
        if (found == null) {
            throw new MojoExecutionException("slingcheck.executable: there is no file " + file);
        }
        return found;
    }

    /** From the repository, else from the PATH. */
    File find() throws MojoExecutionException {
        synchronized (known) {
            if (!known.containsKey(artifact.toString())) {
                known.put(artifact.toString(), search());
            }
            return found();
        }
    }

    /** The one on the PATH, for the rest of the build. */
    File insteadOf(Run.CannotStart failure, Log log) throws MojoExecutionException {
        File other = onPath("slingcheck");
        if (other == null || other.equals(failure.binary)) {
            String own = "if the file is damaged, delete its folder; if programs may not run there, choose another "
                    + "with -Dmaven.repo.local; if it is for another system, set -Dslingcheck.classifier";
            known.put(artifact.toString(), failure.getMessage() + waysOut(own));
        } else {
            log.warn(failure.getMessage() + "\nTrying " + other + " from the PATH.");
            known.put(artifact.toString(), other);
        }
        return found();
    }

    private File found() throws MojoExecutionException {
        Object fileOrComplaint = known.get(artifact.toString());
        if (fileOrComplaint instanceof File) {
            return (File) fileOrComplaint;
        }
        throw new MojoExecutionException(fileOrComplaint.toString());
    }

    private Object search() {
        String complaint;
        try {
            return executable(artifacts.resolve(artifact));
        } catch (ArtifactResolutionException e) {
            String own = "have " + artifact + " deployed to your team's repository, and build once with -U; "
                    + "`mvn slingcheck:init` then adds it to the project";
            complaint = "There is no slingcheck binary for " + artifact.getClassifier()
                    + " in a repository or on the PATH." + waysOut(own)
                    + "\nThe repositories' answer: " + e.getMessage();
        } catch (IOException e) {
            complaint = "No executable copy of the slingcheck binary can be made: " + e
                    + waysOut("make the local repository or the temporary folder writable");
        }
        File onPath = onPath("slingcheck");
        return onPath != null ? onPath : complaint;
    }

    private String waysOut(String first) {
        return "\nDo one of these:\n"
                + "  - " + first + "\n"
                + "  - put slingcheck " + artifact.getVersion()
                + " on the PATH, or name it with -Dslingcheck.executable=FILE\n"
                + "  - in a checkout of that version, run `mvn -f maven-wrapper install` (needs cargo)\n"
                + "  - build without the check: -Dslingcheck.skip";
    }

    private static File onPath(String name) {
        String path = System.getenv("PATH");
        String fileName = Platform.isWindows() && !name.endsWith(".exe") ? name + ".exe" : name;
        for (String folder : path == null ? new String[0] : path.split(File.pathSeparator)) {
            File file = new File(folder.replace("\"", ""), fileName);
            if (!folder.isEmpty() && file.isFile() && file.canExecute()) {
                return file.getAbsoluteFile();
            }
        }
        return null;
    }

    /** Repositories keep no permissions. The copy lies in the local one, so that later builds find it made. */
    private File executable(File file) throws IOException {
        if (file.canExecute()) {
            return file;
        }
        File kept = new File(artifacts.inLocalRepository(artifact) + ".run");
        if (kept.canExecute() && kept.length() == file.length() && kept.lastModified() == file.lastModified()) {
            return kept;
        }
        File folder = kept.getParentFile();
        if (!(folder.mkdirs() || Files.isWritable(folder.toPath()))) {
            File temporary = copy(file, null);
            temporary.deleteOnExit();
            return temporary;
        }
        // Another build may be running the copy, or making it too.
        Files.move(copy(file, folder).toPath(), kept.toPath(), StandardCopyOption.ATOMIC_MOVE);
        return kept;
    }

    private static File copy(File file, File folder) throws IOException {
        File copy = File.createTempFile("slingcheck", ".run", folder);
        Files.copy(file.toPath(), copy.toPath(), StandardCopyOption.REPLACE_EXISTING);
        if (!copy.setExecutable(true, false) || !copy.setLastModified(file.lastModified())) {
            Files.delete(copy.toPath());
            throw new IOException(copy + " cannot be made executable");
        }
        return copy;
    }
}
