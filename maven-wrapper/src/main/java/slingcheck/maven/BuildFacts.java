package slingcheck.maven;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;

import org.apache.maven.artifact.Artifact;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.project.MavenProject;

/** The file for {@code --build-facts}. As flags, a large build would not fit on a Windows command line. */
final class BuildFacts {
    /** What the path on the command line stands for. */
    final MavenProject subject;
    /** Where the binary runs. */
    final Path root;

    BuildFacts(MavenProject subject) {
        this.subject = subject;
        this.root = Modules.root(subject);
    }

    /** {@code checked} holds what {@link #describe} said, by module id. The other modules are siblings. */
    String text(Map<String, ?> checked, Collection<MavenProject> modules) {
        StringBuilder text = new StringBuilder(line("project", spell(Modules.pom(subject))));
        text.append(line("version", subject.getVersion()));
        for (MavenProject module : modules) {
            Object described = checked.get(module.getId());
            text.append(described != null ? described : name("sibling", module));
        }
        return text.toString();
    }

    /** The binary then looks for no siblings. */
    String textAlone(Map<String, ?> checked) {
        return text(checked, Collections.singleton(subject)) + line("siblings", "listed");
    }

    static void write(Path file, String text) throws MojoExecutionException {
        try {
            Files.createDirectories(file.getParent());
            Files.write(file, text.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new MojoExecutionException(file + " cannot be written", e);
        }
    }

    /** Maven shows a module's dependencies only while a goal of that module runs. */
    String describe(MavenProject module) {
        StringBuilder text = new StringBuilder(name("check", module));
        for (String folder : module.getCompileSourceRoots()) {
            text.append(line("source-root", spell(module.getBasedir().toPath().resolve(folder).toFile())));
        }
        for (Artifact it : module.getArtifacts()) {
            if (!Artifact.SCOPE_TEST.equals(it.getScope()) && !Artifact.SCOPE_RUNTIME.equals(it.getScope())) {
                String coordinates = it.getGroupId() + ":" + it.getArtifactId() + ":" + it.getBaseVersion();
                text.append(line("dependency", coordinates + through(it)));
            }
        }
        return text.toString();
    }

    /** Relative to the root where it can be, so that reports are the same on every machine. */
    String spell(File file) {
        Path path = file.toPath().normalize();
        return (path.startsWith(root) && !path.equals(root) ? root.relativize(path) : path).toString();
    }

    private String name(String key, MavenProject module) {
        File artifact = Modules.artifact(module);
        return line(key, spell(Modules.pom(module))) + (artifact == null ? "" : line("artifact", spell(artifact)));
    }

    /** For a transitive dependency, the direct one that brings it. The trail starts with the module itself. */
    private static String through(Artifact dependency) {
        List<String> trail = dependency.getDependencyTrail();
        if (trail == null || trail.size() < 3) {
            return "";
        }
        String[] direct = trail.get(1).split(":");
        return " " + direct[0] + ":" + direct[1];
    }

    private static String line(String key, String value) {
        return key + "=" + value + "\n";
    }
}
